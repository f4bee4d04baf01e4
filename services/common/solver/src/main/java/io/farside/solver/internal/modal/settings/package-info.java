/** A field problem's options, turned into checked values. */
@NullMarked
package io.farside.solver.internal.modal.settings;

import org.jspecify.annotations.NullMarked;
