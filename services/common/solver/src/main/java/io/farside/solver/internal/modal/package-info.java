/**
 * The Kozlov-Maz'ya iteration on a body's modes, where one sweep is φ ← Fφ + z for each (Baumeister and Leitão).
 * docs/method.md has the whole method.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal;
