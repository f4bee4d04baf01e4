/** Signal and noise spectra, estimated from the data. */
@NullMarked
package io.farside.solver.internal.modal.prior;

import org.jspecify.annotations.NullMarked;
