package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Warning;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.ModePosterior;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Responses;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.iterate.Iterate;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.modal.settings.Tuning;
import io.farside.solver.internal.modal.sharpen.Sharpener;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** How the snapshots become an answer and its band. */
interface Estimator {
    Answer estimate(Evidence evidence);

    /**
     * An estimate, and the linear part of it that the summary's misfit and resolution describe.
     *
     * @param errorRatio the estimate's expected error over that of the linear part
     */
    record Answer(Estimate estimate, Linear linear, String prior, double errorRatio, List<Warning> warnings) {
        Answer(Estimate estimate, Linear linear) {
            this(estimate, linear, "uniform", 1, List.of());
        }
    }

    /** A rule, applied to so many modes up to this wavenumber, and the coefficients that it gives. */
    record Linear(Rule rule, int modes, double smoothing, double[] coefficients) {}

    /** The one that the options ask for, given n* and k*, and the stream's state if the prior may adapt. */
    static Estimator of(Tuning tuning, double cutoff, long steps, Optional<StreamState> adapting) {
        double byHand = tuning.cutoff().orElse(Double.POSITIVE_INFINITY) * WavenumberLimits.ROUNDING;
        Bounds bounds = new Bounds(tuning.min(), tuning.max());
        Estimator soft = adapting.<Estimator>map(Adaptive::new).orElse(new Soft(byHand));
        return switch (tuning.method()) {
            case SOFT -> bounds.equals(Bounds.NONE) ? soft : new Bounded(soft, byHand, bounds);
            case CUTOFF -> new CutOff(cutoff * WavenumberLimits.ROUNDING, bounds);
            case ITERATE -> new Steps(new Rule.Steps(steps, byHand), bounds);
        };
    }

    /** The posterior mean, up to a cut-off that may be infinite. */
    record Soft(double cutoff) implements Estimator {
        @Override
        public Answer estimate(Evidence evidence) {
            Posterior posterior = evidence.posterior();
            double[] means = Arrays.copyOf(
                    posterior.means(), posterior.modes().upTo(cutoff).size());
            Linear linear = new Linear(
                    new Rule.Soft(cutoff),
                    posterior.means().length,
                    evidence.reach().signal(),
                    means);
            return new Answer(evidence.estimate(linear.rule(), means, Bounds.NONE), linear);
        }
    }

    /** The same under whichever prior the data favours. */
    record Adaptive(StreamState state) implements Estimator {
        @Override
        public Answer estimate(Evidence evidence) {
            Answer uniform = new Soft(Double.POSITIVE_INFINITY).estimate(evidence);
            return Sharpener.sharpen(
                            evidence.data(),
                            evidence.posterior(),
                            evidence.snapshots().frames(),
                            state)
                    .map(gain -> new Answer(
                            uniform.estimate().with(gain),
                            uniform.linear(),
                            gain.band().prior(),
                            Math.sqrt(gain.band().mean()),
                            List.of()))
                    .orElse(uniform);
        }
    }

    /** The most probable field within the bounds. It keeps the unbounded band, which errs on the wide side. */
    record Bounded(Estimator soft, double cutoff, Bounds bounds) implements Estimator {
        /** Meeting true bounds costs a χ² of at most about one for each mode. Beyond these, the data denies them. */
        private static final double MOST_STRAIN_A_MODE = 3;

        private static final double STRAIN_ALLOWANCE = 50;

        @Override
        public Answer estimate(Evidence evidence) {
            Answer unbounded = soft.estimate(evidence);
            Estimate start = unbounded.estimate();
            FrameModes data = evidence.data();
            ModalFrame frame = data.frame();
            double widest = Math.max(frame.maxWavenumber(), start.maxWavenumber());
            Modes free = data.scene().spectrum().modes(widest).upTo(cutoff);
            Responses responses = new Responses(data.scene().problem(), free);
            double[] variances = new double[free.size()];
            Arrays.setAll(
                    variances,
                    mode -> ModePosterior.of(
                                    responses.at(mode), frame.primary().spectra(), frame.auxiliarySpectra(), free, mode)
                            .variance());
            Bounds.Met met = bounds.meet(
                    data.scene(), free, Arrays.copyOf(start.coefficients(), free.size()), variances, start.plane());
            boolean denied = met.strain()
                    > MOST_STRAIN_A_MODE * evidence.posterior().inflation() * free.size() + STRAIN_ALLOWANCE;
            return new Answer(
                    new Estimate(widest, met.coefficients(), start.plane(), bounds, start.errors()),
                    unbounded.linear(),
                    unbounded.prior(),
                    unbounded.errorRatio(),
                    denied ? List.of(Warnings.outOfBounds()) : List.of());
        }
    }

    /** The fixed point under R_n. */
    record CutOff(double cutoff, Bounds bounds) implements Estimator {
        @Override
        public Answer estimate(Evidence evidence) {
            Rule rule = new Rule.CutOff(cutoff);
            return clipped(evidence, rule, evidence.iterates().coefficients(rule), bounds);
        }
    }

    /** The k-th iterate, which is a snapshot itself if one was taken there. */
    record Steps(Rule.Steps rule, Bounds bounds) implements Estimator {
        @Override
        public Answer estimate(Evidence evidence) {
            double[] coefficients = evidence.snapshots().iterates().stream()
                    .filter(iterate -> rule.equals(Rule.Steps.plain(iterate.steps())))
                    .map(Iterate::coefficients)
                    .findFirst()
                    .orElseGet(() -> evidence.iterates().coefficients(rule));
            return clipped(evidence, rule, coefficients, bounds);
        }
    }

    /** The paper's own methods stay as the paper defines them, and are only clipped. */
    private static Answer clipped(Evidence evidence, Rule rule, double[] coefficients, Bounds bounds) {
        Linear linear = new Linear(
                rule, evidence.iterates().limit().length, evidence.reach().smoothing(), coefficients);
        return new Answer(evidence.estimate(rule, coefficients, bounds), linear);
    }
}
