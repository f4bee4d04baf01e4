/** Benchmarks, which use only the solver's public interface and share no numerics with it. */
@org.jspecify.annotations.NullMarked
package io.farside.bench;
