package io.farside.solver.internal.modal.estimate;

import io.farside.solver.InputSummary;
import io.farside.solver.Snapshot;
import io.farside.solver.Summary;
import io.farside.solver.Warning;
import io.farside.solver.internal.engine.StreamState;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.iterate.IteratedFrame;
import io.farside.solver.internal.modal.problem.APriori;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.settings.Tuning;
import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The third stage: chooses n* and k* from the snapshots, and forms the result with its error band. */
public final class Optimization {
    /** A mode counts as resolved if at least this share of it is signal, and is kept. */
    private static final double MOSTLY = 0.5;

    private final Setup setup;
    private final Evidence evidence;
    private final Scene scene;
    private final Posterior posterior;

    private Optimization(Setup setup, IteratedFrame snapshots) {
        this.setup = setup;
        evidence = Evidence.of(setup, snapshots);
        scene = snapshots.frame().scene();
        posterior = evidence.posterior();
    }

    /** A frame that is solved {@code alone} also learns what typical doubts would do. */
    public static ModalSolution optimize(Setup setup, IteratedFrame snapshots, boolean alone, StreamState state) {
        return new Optimization(setup, snapshots).solution(snapshots, alone, state);
    }

    private ModalSolution solution(IteratedFrame snapshots, boolean alone, StreamState state) {
        Tuning tuning = setup.tuning();
        Optional<APriori.Choice> known = setup.aPriori().map(this::aPriori);
        double cutoff =
                tuning.cutoff().or(() -> known.map(APriori.Choice::cutoff)).orElseGet(() -> Risk.bestCutoff(evidence));
        long steps =
                tuning.steps().orElseGet(() -> Risk.bestSteps(snapshots.iterates(), evidence.iterates(), posterior));
        List<Warning> diagnosis = Diagnosis.of(setup, evidence.data(), posterior);
        // What a wrong model leaves unexplained gathers in places, and would be sharpened as if it were real.
        boolean adapts = tuning.adapts() && diagnosis.stream().noneMatch(Warnings::isMismatch);
        Estimator.Answer answer = Estimator.of(tuning, cutoff, steps, adapts ? Optional.of(state) : Optional.empty())
                .estimate(evidence);
        Estimator.Linear linear = answer.linear();
        List<Warning> warnings = new ArrayList<>(ResultChecks.of(setup, evidence, answer.estimate()));
        warnings.addAll(diagnosis);
        warnings.addAll(answer.warnings());
        double own = expectedError(linear.coefficients()) * answer.errorRatio();
        List<HiddenSpot> spots =
                HiddenSpot.of(snapshots.frame(), answer.estimate(), Math.sqrt(posterior.wholeVariance()));
        Estimate estimate = answer.estimate().with(spots);
        if (!spots.isEmpty() && HiddenSpot.widens(scene)) {
            for (HiddenSpot spot : spots) {
                double[] heights = spot.heights(scene);
                own = Math.hypot(own, scene.inUnits(Math.sqrt(Dense.dot(heights, heights) / heights.length)));
            }
            if (Arrays.stream(estimate.sight(scene)).anyMatch(share -> share < HiddenSpot.BLIND)) {
                warnings.add(Warnings.blindSpot());
            }
        }
        for (CameraDoubt camera : CameraDoubt.of(snapshots.frame(), estimate)) {
            estimate = estimate.with(List.of(camera));
            own = Math.hypot(own, camera.size(scene));
        }
        Doubts doubts = Doubts.of(setup, evidence, own, answer.errorRatio(), alone);
        boolean bounded =
                tuning.method() == Tuning.Method.CUTOFF && tuning.cutoff().isEmpty();
        Summary summary = new Summary(
                tuning.method().key(),
                answer.prior(),
                cutoff,
                steps,
                1 / Math.max(linear.smoothing(), scene.spectrum().fundamental() / 4),
                resolution(linear),
                scene.inUnits(evidence.data()
                        .residual(
                                linear.rule(), linear.modes(), mode -> posterior.signalShares()[mode])),
                Math.min(Math.hypot(own, doubts.uncertainty()), Double.MAX_VALUE),
                known.filter(choice -> bounded).map(APriori.Choice::errorBound).orElse(null),
                snapshots.frames(),
                snapshots.frame().channels().stream()
                        .filter(FittedInput::isMeasured)
                        .map(this::describe)
                        .toList(),
                warnings);
        List<Snapshot> figures = snapshots.iterates().stream()
                .map(iterate -> new Snapshot(
                        iterate.steps(), scene.inUnits(iterate.residual()), expectedError(iterate.coefficients())))
                .toList();
        return new ModalSolution(
                evidence.iterates(),
                estimate.with(doubts.shifts()),
                summary,
                figures,
                SpectrumBands.of(evidence.data(), evidence.iterates(), posterior),
                doubts.budget());
    }

    private double expectedError(double[] coefficients) {
        return scene.inUnits(posterior.expectedError(coefficients));
    }

    private APriori.Choice aPriori(APriori known) {
        double[] wavenumbers = new double[evidence.iterates().limit().length];
        Arrays.setAll(wavenumbers, evidence.iterates().modes()::wavenumber);
        return known.choose(
                evidence.data()::response,
                wavenumbers,
                Math.min(evidence.reach().smoothing(), scene.spectrum().highestWavenumber()));
    }

    /** Half the wavelength of the finest mode that is mostly signal, and mostly kept. */
    private double resolution(Estimator.Linear linear) {
        double finest = scene.windowFundamental();
        for (int mode = 0; mode < linear.modes(); mode++) {
            double k = posterior.modes().wavenumber(mode);
            double share = posterior.signalShares()[mode];
            if (share >= MOSTLY
                    && linear.rule().kept(k, evidence.data().response(mode).gap(), share) >= MOSTLY) {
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
        } else if (!quality.weights().isEven()) {
            kind = "uneven";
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
}
