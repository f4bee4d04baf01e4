/**
 * Optimize's step. An estimate's expected squared error is ‖estimate − posterior mean‖² + Σ variances, so n* and k* are
 * those whose estimates lie nearest that mean.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.estimate;
