/**
 * Gives a frame the spectra S and N of highest marginal likelihood. Where the samples cover only part of the box, that
 * alternates with filling in the rest by its posterior mean.
 */
@NullMarked
package io.farside.solver.internal.modal.fit;

import org.jspecify.annotations.NullMarked;
