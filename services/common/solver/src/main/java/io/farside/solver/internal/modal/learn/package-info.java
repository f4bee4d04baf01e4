/**
 * What iterate keeps of a stream: a fit that serves while frames look alike, and running means m ← (1 − w)·m + w·frame,
 * with w = 1/n until a span is reached. The iteration is linear, so the mean's iterates are the mean of the iterates.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.learn;
