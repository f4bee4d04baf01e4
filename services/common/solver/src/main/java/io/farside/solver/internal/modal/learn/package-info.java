/** What a stream learns. */
@NullMarked
package io.farside.solver.internal.modal.learn;

import org.jspecify.annotations.NullMarked;
