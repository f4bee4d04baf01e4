/** Measures the pipeline's throughput, latency and memory. */
@NullMarked
package io.farside.load.bench;

import org.jspecify.annotations.NullMarked;
