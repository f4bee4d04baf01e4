/** The one table of options and the one of units, and how users' text is read against them. */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.options;
