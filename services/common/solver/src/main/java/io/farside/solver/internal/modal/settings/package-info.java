/** A field problem's options, turned into checked values. */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.settings;
