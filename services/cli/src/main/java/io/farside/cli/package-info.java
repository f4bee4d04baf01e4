/** The {@code farside} command. Nothing here is a Java interface for others. */
@org.jspecify.annotations.NullMarked
package io.farside.cli;
