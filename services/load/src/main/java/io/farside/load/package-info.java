/** Starts the built product as separate processes, and drives it from outside. */
@org.jspecify.annotations.NullMarked
package io.farside.load;
