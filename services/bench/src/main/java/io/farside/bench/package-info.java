/** Benchmarks, which use only the solver's public interface and share no numerics with it. */
@NullMarked
package io.farside.bench;

import org.jspecify.annotations.NullMarked;
