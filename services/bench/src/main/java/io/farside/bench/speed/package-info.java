/** JMH benchmarks of the solver. compare.py runs each beside its SciPy counterpart. */
@NullMarked
package io.farside.bench.speed;

import org.jspecify.annotations.NullMarked;
