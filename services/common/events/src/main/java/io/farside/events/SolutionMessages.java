package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import com.google.protobuf.ByteString;
import io.farside.events.v1.Solution;
import io.farside.solver.Band;
import io.farside.solver.InputSummary;
import io.farside.solver.ShapeStore;
import io.farside.solver.Snapshot;
import io.farside.solver.Summary;
import io.farside.solver.internal.modal.estimate.Bounds;
import io.farside.solver.internal.modal.estimate.CameraDoubt;
import io.farside.solver.internal.modal.estimate.ErrorTerm;
import io.farside.solver.internal.modal.estimate.Estimate;
import io.farside.solver.internal.modal.estimate.HiddenSpot;
import io.farside.solver.internal.modal.estimate.ModalSolution;
import io.farside.solver.internal.modal.estimate.UnevenDetail;
import io.farside.solver.internal.modal.iterate.ModalIterates;
import java.util.BitSet;
import java.util.List;

/** A solution as Protobuf. */
final class SolutionMessages {
    private SolutionMessages() {}

    static Solution encode(ModalSolution solution) {
        var message = Solution.newBuilder()
                .setSummary(encode(solution.summary()))
                .setBudget(BudgetMessages.encode(solution.budget()));
        ModalIterates sweeps = solution.iterates();
        message.getSweepsBuilder()
                .setScene(SceneMessages.encode(sweeps.scene()))
                .setBand(sweeps.maxWavenumber())
                .addAllLimit(list(sweeps.limit()))
                .addAllGuess(list(sweeps.guess()))
                .addAllPlane(list(sweeps.plane()));
        Estimate estimate = solution.estimate();
        message.getEstimateBuilder()
                .setBand(estimate.maxWavenumber())
                .addAllCoefficients(list(estimate.coefficients()))
                .addAllPlane(list(estimate.plane()))
                .setMin(estimate.bounds().min())
                .setMax(estimate.bounds().max());
        estimate.errors().forEach(term -> encode(term, message.getEstimateBuilder()));
        for (Snapshot snapshot : solution.snapshots()) {
            message.addSnapshotsBuilder()
                    .setSteps(snapshot.steps())
                    .setResidual(snapshot.residual())
                    .setEstimatedError(snapshot.estimatedError());
        }
        for (Band band : solution.spectrum()) {
            message.addSpectrumBuilder()
                    .setWavenumber(band.wavenumber())
                    .setData(band.data())
                    .setNoise(band.noise())
                    .setKept(band.kept())
                    .setEstimatedError(band.estimatedError());
        }
        return message.build();
    }

    private static void encode(ErrorTerm term, Solution.Estimate.Builder message) {
        if (term instanceof ErrorTerm.ModalVariance modal) {
            message.addAllVariances(list(modal.variances()));
        } else if (term instanceof ErrorTerm.LostDetail lost) {
            message.setTailVariance(lost.total());
        } else if (term instanceof ErrorTerm.UnseenArea unseen) {
            message.setInflation(FrameMessages.encode(unseen.inflation()));
        } else if (term instanceof UnevenDetail uneven) {
            message.setUnevenness(PriorMessages.encode(uneven.band()));
        } else if (term instanceof HiddenSpot spot) {
            message.addHiddenSpotsBuilder()
                    .setAbsent(ByteString.copyFrom(spot.absent().toByteArray()))
                    .setInput(spot.input())
                    .setNoise(spot.noise())
                    .setBlurred(spot.blurred())
                    .setRange(spot.range())
                    .setRelief(spot.relief());
        } else if (term instanceof CameraDoubt camera) {
            message.getCameraBuilder()
                    .setClipped(ByteString.copyFrom(camera.clipped().toByteArray()))
                    .setRange(camera.range())
                    .setSplit(camera.split());
        } else if (term instanceof ErrorTerm.Shift shift) {
            message.addShiftsBuilder()
                    .addAllCoefficients(list(shift.coefficients()))
                    .addAllPlane(list(shift.plane()))
                    .addAllSides(list(shift.sides()));
        } else {
            message.addAllDeparture(list(((ErrorTerm.Departure) term).coefficients()));
        }
    }

    static Solution.Summary encode(Summary summary) {
        var message = Solution.Summary.newBuilder()
                .setMethod(summary.method())
                .setPrior(summary.prior())
                .setCutoff(summary.cutoff())
                .setSteps(summary.steps())
                .setSmoothing(summary.smoothing())
                .setResolution(summary.resolution())
                .setMisfit(summary.misfit())
                .setUncertainty(summary.uncertainty())
                .setFrames(summary.frames())
                .addAllWarnings(FrameMessages.encodeWarnings(summary.warnings()));
        Double errorBound = summary.errorBound();
        if (errorBound != null) {
            message.setErrorBound(errorBound);
        }
        summary.inputs().forEach(input -> message.addInputs(encodeInput(input)));
        return message.build();
    }

    static Solution.Summary.Input encodeInput(InputSummary input) {
        return Solution.Summary.Input.newBuilder()
                .setName(input.name())
                .setNoise(input.noise())
                .setNoiseKind(input.noiseKind())
                .setMissing(input.missing())
                .setDropped(input.dropped())
                .build();
    }

    static InputSummary decodeInput(Solution.Summary.Input input) {
        return new InputSummary(
                input.getName(), input.getNoise(), input.getNoiseKind(), input.getMissing(), input.getDropped());
    }

    static ModalSolution decode(Solution message, ShapeStore shapes) {
        var sweeps = message.getSweeps();
        var estimate = message.getEstimate();
        List<ErrorTerm> errors = ErrorTerm.ofModes(
                array(estimate.getVariancesList()),
                estimate.getTailVariance(),
                estimate.hasInflation() ? FrameMessages.decode(estimate.getInflation()) : null,
                Doubles.unlessEmpty(estimate.getDepartureList()));
        if (estimate.hasUnevenness()) {
            errors.add(new UnevenDetail(PriorMessages.decode(estimate.getUnevenness()), List.copyOf(errors)));
        }
        for (Solution.HiddenSpot spot : estimate.getHiddenSpotsList()) {
            errors.add(new HiddenSpot(
                    spot.getInput(),
                    BitSet.valueOf(spot.getAbsent().toByteArray()),
                    spot.getNoise(),
                    spot.getBlurred(),
                    spot.getRange(),
                    spot.getRelief()));
        }
        if (estimate.hasCamera()) {
            var camera = estimate.getCamera();
            errors.add(new CameraDoubt(
                    BitSet.valueOf(camera.getClipped().toByteArray()), camera.getRange(), camera.getSplit()));
        }
        for (Solution.Shift shift : estimate.getShiftsList()) {
            errors.add(new ErrorTerm.Shift(
                    array(shift.getCoefficientsList()), array(shift.getPlaneList()), array(shift.getSidesList())));
        }
        return new ModalSolution(
                new ModalIterates(
                        SceneMessages.decode(sweeps.getScene(), shapes),
                        sweeps.getBand(),
                        array(sweeps.getLimitList()),
                        array(sweeps.getGuessList()),
                        array(sweeps.getPlaneList())),
                new Estimate(
                        estimate.getBand(),
                        array(estimate.getCoefficientsList()),
                        array(estimate.getPlaneList()),
                        new Bounds(estimate.getMin(), estimate.getMax()),
                        errors),
                decode(message.getSummary()),
                message.getSnapshotsList().stream()
                        .map(s -> new Snapshot(s.getSteps(), s.getResidual(), s.getEstimatedError()))
                        .toList(),
                message.getSpectrumList().stream()
                        .map(b -> new Band(
                                b.getWavenumber(), b.getData(), b.getNoise(), b.getKept(), b.getEstimatedError()))
                        .toList(),
                BudgetMessages.decode(message.getBudget()));
    }

    static Summary decode(Solution.Summary message) {
        return new Summary(
                message.getMethod(),
                message.hasPrior() ? message.getPrior() : "uniform",
                message.getCutoff(),
                message.getSteps(),
                message.getSmoothing(),
                message.getResolution(),
                message.getMisfit(),
                message.getUncertainty(),
                message.hasErrorBound() ? message.getErrorBound() : null,
                message.getFrames(),
                message.getInputsList().stream()
                        .map(SolutionMessages::decodeInput)
                        .toList(),
                FrameMessages.decodeWarnings(message.getWarningsList()));
    }
}
