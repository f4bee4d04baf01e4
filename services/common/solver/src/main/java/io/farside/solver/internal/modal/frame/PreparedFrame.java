package io.farside.solver.internal.modal.frame;

/** What ingest sends: a frame with its spectra, or one whose stream will supply them. */
public sealed interface PreparedFrame permits ModalFrame, ProjectedFrame {}
