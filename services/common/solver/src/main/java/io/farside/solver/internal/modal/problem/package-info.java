/**
 * What each problem does to one mode, and how much of that mode a rule keeps. A sweep is φ ← Fφ + z, with the limit
 * z/(1 − F). The source is Baumeister and Leitão, "On iterative methods for solving ill-posed problems modeled by
 * partial differential equations"; docs/method.md lists each F and z, and the corrections to the paper.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.problem;
