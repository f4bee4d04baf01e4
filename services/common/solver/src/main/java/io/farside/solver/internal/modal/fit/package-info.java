/** Gives a frame its spectra. */
@NullMarked
package io.farside.solver.internal.modal.fit;

import org.jspecify.annotations.NullMarked;
