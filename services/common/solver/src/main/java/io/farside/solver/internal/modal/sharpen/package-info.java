/**
 * Priors that are not equally rough everywhere: a local variance for hot spots, total variation for edges, and a few
 * steps or bumps for a line. Each gives a correction to the uniform estimate, and a band that varies from place to place.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.sharpen;
