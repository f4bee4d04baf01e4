/** The iterates φ_k = Fᵏφ₀ + (1 − Fᵏ)·z/(1 − F), and their limit z/(1 − F) (Baumeister and Leitão). */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.iterate;
