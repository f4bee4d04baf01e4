/**
 * The modes of a body of any shape and material: −∇·(κ∇u) = k²u by finite volumes, with the eigenvalues' error of order
 * h² removed. The lowest come from Zhou and Saad's Chebyshev-filtered subspace iteration. See docs/shapes.md.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.mask;
