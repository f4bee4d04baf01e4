/**
 * The linear algebra of samples that cover only part of a box. With y = Bx + e, and x and e unit white noise, x has the
 * posterior precision I + BᵀB and the mean (I + BᵀB)⁻¹Bᵀy = Bᵀ(I + BBᵀ)⁻¹y. See "Open edges" in docs/method.md.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.gaps;
