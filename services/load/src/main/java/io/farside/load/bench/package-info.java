/** Measures the pipeline's throughput, latency and memory. */
@org.jspecify.annotations.NullMarked
package io.farside.load.bench;
