/** The service that takes stream definitions, frames and sensor readings, and smooths each frame. */
@NullMarked
package io.farside.ingest;

import org.jspecify.annotations.NullMarked;
