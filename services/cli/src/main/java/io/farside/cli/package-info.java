/** The {@code farside} command. Nothing here is a Java interface for others. */
@NullMarked
package io.farside.cli;

import org.jspecify.annotations.NullMarked;
