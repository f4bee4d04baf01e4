/**
 * A frame as coefficients of modes. Each is gain·θ + noise, with θ and the noise normal, of variances S(k) and N(k). So
 * θ has the mean (gain·S / (gain²·S + N))·data and the variance S·N / (gain²·S + N).
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.modal.frame;
