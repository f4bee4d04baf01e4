/** Ingest's step: checks and screens a frame, projects it on the modes, and keeps those up to 1/h (the paper's S_h). */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.smooth;
