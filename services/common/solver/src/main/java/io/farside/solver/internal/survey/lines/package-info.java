/** Finds the lines along which a survey was read. */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.survey.lines;
