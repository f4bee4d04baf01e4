/**
 * Gives a frame the spectra S and N of highest marginal likelihood. Where the samples cover only part of the box, that
 * alternates with filling in the rest by its posterior mean.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.fit;
