/** JMH benchmarks of the solver. compare.py runs each beside its SciPy counterpart. */
@org.jspecify.annotations.NullMarked
package io.farside.bench.speed;
