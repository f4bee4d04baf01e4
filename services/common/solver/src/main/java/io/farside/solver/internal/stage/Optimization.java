package io.farside.solver.internal.stage;

import io.farside.solver.InputSummary;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Snapshot;
import io.farside.solver.Snapshots;
import io.farside.solver.Solution;
import io.farside.solver.Summary;
import io.farside.solver.internal.rule.APriori;
import io.farside.solver.internal.rule.Rule;
import io.farside.solver.internal.settings.Setup;
import io.farside.solver.internal.settings.Tuning;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The third stage: chooses n* and k* from the snapshots, and forms the result with its error band. */
public final class Optimization {
    private final Setup setup;
    private final Snapshots snapshots;
    private final SmoothedFrame frame;
    private final Scene scene;
    private final Bands bands;
    private final Sweeps sweeps;
    private final Posterior posterior;

    private Optimization(Setup setup, Snapshots snapshots) {
        this.setup = setup;
        this.snapshots = snapshots;
        frame = snapshots.frame();
        scene = frame.scene();
        bands = Bands.of(setup, frame);
        sweeps = Iteration.sweeps(frame, snapshots.limit(), bands);
        posterior = Posterior.of(frame, scene.box().modes(frame.limit()).upTo(bands.signal()), snapshots.limit());
    }

    public static Solution optimize(Setup setup, Snapshots snapshots) {
        return new Optimization(setup, snapshots).solution();
    }

    private Solution solution() {
        Tuning tuning = setup.tuning();
        Optional<APriori.Choice> known = setup.aPriori().map(this::aPriori);
        double cutoff = tuning.cutoff()
                .or(() -> known.map(APriori.Choice::cutoff))
                .orElseGet(() -> Risk.bestCutoff(sweeps, posterior));
        long steps = tuning.steps().orElseGet(() -> Risk.bestSteps(snapshots.iterates(), sweeps, posterior));
        // A mode whose wavenumber is the cut-off belongs below it, whatever the rounding.
        double byHand = tuning.cutoff().orElse(Double.POSITIVE_INFINITY) * (1 + 1e-7);
        Rule rule =
                switch (tuning.method()) {
                    case SOFT -> new Rule.Soft(byHand);
                    case CUTOFF -> new Rule.CutOff(cutoff * (1 + 1e-7));
                    case ITERATE -> new Rule.Steps(steps, byHand);
                };
        double[] coefficients = coefficients(rule);
        int used = rule instanceof Rule.Soft ? posterior.means().length : sweeps.limit().length;
        double smoothing = rule instanceof Rule.Soft ? bands.signal() : bands.smoothing();
        double resolution = resolution(rule, used);
        boolean bounded = tuning.method() == Tuning.Method.CUTOFF && tuning.cutoff().isEmpty();
        Summary summary = new Summary(
                tuning.method().key(),
                cutoff,
                steps,
                1 / Math.max(smoothing, scene.box().fundamental() / 4),
                resolution,
                inUnits(Iteration.residual(frame, rule, used, mode -> posterior.signalShares()[mode])),
                inUnits(posterior.expectedError(coefficients)),
                known.filter(choice -> bounded).map(APriori.Choice::errorBound).orElse(null),
                1,
                Stream.concat(Stream.of(frame.primary()), Stream.ofNullable(frame.auxiliary()))
                        .map(this::describe)
                        .toList(),
                frame.warnings());
        return new Solution(sweeps, estimate(rule, coefficients), summary, describeSnapshots());
    }

    private APriori.Choice aPriori(APriori known) {
        Modes modes = sweeps.modes();
        double[] wavenumbers = new double[sweeps.limit().length];
        Arrays.setAll(wavenumbers, modes::wavenumber);
        return known.choose(
                scene.problem(), wavenumbers, Math.min(bands.smoothing(), scene.box().highestWavenumber()));
    }

    private double[] coefficients(Rule rule) {
        if (rule instanceof Rule.Soft soft) {
            return Arrays.copyOf(posterior.means(), posterior.modes().upTo(soft.cutoff()).size());
        }
        return snapshots.iterates().stream()
                .filter(iterate -> rule.equals(Rule.Steps.plain(iterate.steps())))
                .map(Iterate::coefficients)
                .findFirst()
                .orElseGet(() -> sweeps.coefficients(rule));
    }

    private Estimate estimate(Rule rule, double[] coefficients) {
        double[] departure = new double[0];
        if (!Arrays.equals(coefficients, posterior.means())) {
            departure = Arrays.copyOf(coefficients, Math.max(coefficients.length, posterior.means().length));
            Dense.addScaled(departure, -1, posterior.means());
        }
        return new Estimate(
                Math.max(sweeps.band(), posterior.modes().limit()),
                coefficients,
                sweeps.plane(rule),
                departure,
                posterior.variances(),
                posterior.tailVariance());
    }

    /** Half the wavelength of the finest mode that is mostly signal, and mostly kept. */
    private double resolution(Rule rule, int used) {
        double finest = scene.box().fundamental();
        for (int mode = 0; mode < used; mode++) {
            double k = posterior.modes().wavenumber(mode);
            double share = posterior.signalShares()[mode];
            if (share >= 0.5 && rule.kept(k, scene.problem().gap(k), share) >= 0.5) {
                finest = Math.max(finest, k);
            }
        }
        return Math.max(Math.PI / finest, scene.box().finestSpacing());
    }

    private InputSummary describe(Channel channel) {
        Channel.Quality quality = channel.quality();
        String kind;
        if (quality.noise() * quality.noise() < 100 * quality.floor()) {
            kind = "none";
        } else if (channel.spectra().striped()) {
            kind = "striped";
        } else if (quality.noise() < quality.quantum() / 2) {
            kind = "quantised";
        } else {
            kind = channel.spectra().correlated() ? "correlated" : "white";
        }
        return new InputSummary(channel.name(), inUnits(quality.noise()), kind, quality.missing(), quality.dropped());
    }

    private List<Snapshot> describeSnapshots() {
        return snapshots.iterates().stream()
                .map(iterate -> new Snapshot(
                        iterate.steps(),
                        inUnits(iterate.residual()),
                        inUnits(posterior.expectedError(iterate.coefficients()))))
                .toList();
    }

    /** JSON has no infinity, so a figure that overflows stays at the largest number. */
    private double inUnits(double scaled) {
        return Math.min(scaled * scene.scale(), Double.MAX_VALUE);
    }
}
