/** Starts the built product as separate processes, and drives it from outside. */
@NullMarked
package io.farside.load;

import org.jspecify.annotations.NullMarked;
