/** The service that takes stream definitions and frames over HTTP, and smooths each frame. */
@NullMarked
package io.farside.ingest;

import org.jspecify.annotations.NullMarked;
