/**
 * Signal and noise spectra, estimated from the data. A mode's data is normal with variance V = gain²·S(k) + N(k), so a
 * bin of n modes with mean square P costs n·(P/V − 1 − ln(P/V))/2 nats. Each model of S and N is fitted by Fisher
 * scoring, and weighed by Laplace's approximation to its evidence: see "Choosing from the data" in docs/method.md.
 * A value called empirical has no derivation. Judge a change to one by {@code make accuracy}.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.prior;
