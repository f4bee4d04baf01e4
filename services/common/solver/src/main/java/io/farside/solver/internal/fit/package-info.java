/** Signal and noise spectra, estimated from the data. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.fit;

import org.jspecify.annotations.NullMarked;
