/**
 * Finds samples that no field could have produced. A spike lies 7 standard deviations off the least-squares quadratic
 * through its neighbours, and lifts one at distance d by less than b²/2 of its own height, where the problem's blur is
 * b = ∫gain(k)·cos(kd) dk / ∫gain(k) dk. See "Spikes and stuck samples" in docs/method.md, and
 * docs/cameras.md for what is particular to images.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.screen;
