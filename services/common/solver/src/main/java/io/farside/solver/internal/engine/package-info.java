/** What every way of solving offers to the services and the command line. It knows none of them. */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.engine;
