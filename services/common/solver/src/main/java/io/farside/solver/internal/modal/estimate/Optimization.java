package io.farside.solver.internal.modal.estimate;

import io.farside.solver.InputSummary;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Snapshot;
import io.farside.solver.Snapshots;
import io.farside.solver.Solution;
import io.farside.solver.Summary;
import io.farside.solver.Warning;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.iterate.Iterate;
import io.farside.solver.internal.modal.iterate.Iteration;
import io.farside.solver.internal.modal.iterate.ModalIterates;
import io.farside.solver.internal.modal.problem.APriori;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.settings.Tuning;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The third stage: chooses n* and k* from the snapshots, and forms the result with its error band. */
public final class Optimization {
    private final Setup setup;
    private final Snapshots snapshots;
    private final SmoothedFrame frame;
    private final FrameModes data;
    private final Scene scene;
    private final WavenumberLimits bands;
    private final ModalIterates sweeps;
    private final Posterior posterior;

    private Optimization(Setup setup, Snapshots snapshots) {
        this.setup = setup;
        this.snapshots = snapshots;
        frame = snapshots.frame();
        scene = frame.scene();
        data = new FrameModes(frame);
        bands = WavenumberLimits.of(setup, data);
        sweeps = Iteration.sweeps(frame, snapshots.limit(), bands);
        posterior = Posterior.of(data, data.modes().upTo(bands.signal()), snapshots.limit());
    }

    /** Solves snapshots of the mean of so many frames. */
    public static Solution optimize(Setup setup, Snapshots snapshots, int frames) {
        return new Optimization(setup, snapshots).solution(frames);
    }

    private Solution solution(int frames) {
        Tuning tuning = setup.tuning();
        Optional<APriori.Choice> known = setup.aPriori().map(this::aPriori);
        double cutoff = tuning.cutoff()
                .or(() -> known.map(APriori.Choice::cutoff))
                .orElseGet(() -> Risk.bestCutoff(data, sweeps, posterior));
        long steps = tuning.steps().orElseGet(() -> Risk.bestSteps(snapshots.iterates(), sweeps, posterior));
        // A mode whose wavenumber is the cut-off belongs below it, whatever the rounding.
        double byHand = tuning.cutoff().orElse(Double.POSITIVE_INFINITY) * (1 + 1e-7);
        Rule rule = switch (tuning.method()) {
            case SOFT -> new Rule.Soft(byHand);
            case CUTOFF -> new Rule.CutOff(cutoff * (1 + 1e-7));
            case ITERATE -> new Rule.Steps(steps, byHand);
        };
        double[] coefficients = coefficients(rule);
        List<Warning> warnings = new ArrayList<>(Diagnosis.of(setup, data, posterior));
        Estimate estimate = estimate(rule, coefficients, warnings);
        int used = rule instanceof Rule.Soft ? posterior.means().length : sweeps.limit().length;
        double smoothing = rule instanceof Rule.Soft ? bands.signal() : bands.smoothing();
        double resolution = resolution(rule, used);
        boolean bounded =
                tuning.method() == Tuning.Method.CUTOFF && tuning.cutoff().isEmpty();
        Summary summary = new Summary(
                tuning.method().key(),
                cutoff,
                steps,
                1 / Math.max(smoothing, scene.spectrum().fundamental() / 4),
                resolution,
                scene.inUnits(
                        Iteration.residual(data, rule, used, mode -> posterior.signalShares()[mode])),
                scene.inUnits(posterior.expectedError(coefficients)),
                known.filter(choice -> bounded).map(APriori.Choice::errorBound).orElse(null),
                frames,
                frame.channels().stream()
                        .filter(FittedInput::isMeasured)
                        .map(this::describe)
                        .toList(),
                warnings);
        return new Solution(sweeps, estimate, summary, describeSnapshots(), SpectrumBands.of(data, sweeps, posterior));
    }

    private APriori.Choice aPriori(APriori known) {
        Modes modes = sweeps.modes();
        double[] wavenumbers = new double[sweeps.limit().length];
        Arrays.setAll(wavenumbers, modes::wavenumber);
        return known.choose(
                data::response,
                wavenumbers,
                Math.min(bands.smoothing(), scene.spectrum().highestWavenumber()));
    }

    private double[] coefficients(Rule rule) {
        if (rule instanceof Rule.Soft soft) {
            return Arrays.copyOf(
                    posterior.means(), posterior.modes().upTo(soft.cutoff()).size());
        }
        return snapshots.iterates().stream()
                .filter(iterate -> rule.equals(Rule.Steps.plain(iterate.steps())))
                .map(Iterate::coefficients)
                .findFirst()
                .orElseGet(() -> sweeps.coefficients(rule));
    }

    private Estimate estimate(Rule rule, double[] coefficients, List<Warning> warnings) {
        double[] departure = new double[0];
        if (!Arrays.equals(coefficients, posterior.means())) {
            departure = Arrays.copyOf(coefficients, Math.max(coefficients.length, posterior.means().length));
            Dense.addScaled(departure, -1, posterior.means());
        }
        Bounds bounds = new Bounds(setup.tuning().min(), setup.tuning().max());
        double[] bounded = coefficients;
        double band = Math.max(sweeps.band(), posterior.modes().limit());
        // The paper's own methods stay as the paper defines them, and are only clipped.
        if (!bounds.equals(Bounds.NONE) && rule instanceof Rule.Soft soft) {
            Modes free = data.modes().upTo(soft.cutoff());
            double[] variances = new double[free.size()];
            Arrays.setAll(variances, mode -> data.posterior(mode).variance());
            Bounds.Met met =
                    bounds.meet(scene, free, Arrays.copyOf(coefficients, free.size()), variances, sweeps.plane(rule));
            bounded = met.coefficients();
            band = frame.limit();
            if (met.strain() > 3 * posterior.inflation() * free.size() + 50) {
                warnings.add(Warnings.outOfBounds());
            }
        }
        return new Estimate(
                band,
                bounded,
                sweeps.plane(rule),
                bounds,
                departure,
                posterior.variances(),
                posterior.tailVariance(),
                frame.inflation());
    }

    /** Half the wavelength of the finest mode that is mostly signal, and mostly kept. */
    private double resolution(Rule rule, int used) {
        double finest = scene.windowFundamental();
        for (int mode = 0; mode < used; mode++) {
            double k = posterior.modes().wavenumber(mode);
            double share = posterior.signalShares()[mode];
            if (share >= 0.5 && rule.kept(k, data.response(mode).gap(), share) >= 0.5) {
                finest = Math.max(finest, k);
            }
        }
        return Math.max(Math.PI / finest, scene.spectrum().finestSpacing());
    }

    private InputSummary describe(FittedInput channel) {
        FittedInput.Quality quality = channel.quality();
        String kind;
        if (quality.isNoiseless()) {
            kind = "none";
        } else if (channel.spectra().striped()) {
            kind = "striped";
        } else if (quality.noise() < quality.quantum() / 2) {
            kind = "quantised";
        } else {
            kind = channel.spectra().correlated() ? "correlated" : "white";
        }
        return new InputSummary(
                channel.name(), scene.inUnits(quality.noise()), kind, quality.missing(), quality.dropped());
    }

    private List<Snapshot> describeSnapshots() {
        return snapshots.iterates().stream()
                .map(iterate -> new Snapshot(
                        iterate.steps(),
                        scene.inUnits(iterate.residual()),
                        scene.inUnits(posterior.expectedError(iterate.coefficients()))))
                .toList();
    }
}
