/** The service that takes stream definitions, frames and sensor readings, and smooths each frame. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest;
