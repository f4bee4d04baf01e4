/** {@code farside send}: a client of a running pipeline. */
@org.jspecify.annotations.NullMarked
package io.farside.cli.send;
