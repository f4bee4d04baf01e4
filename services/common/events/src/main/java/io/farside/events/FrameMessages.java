package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import com.google.protobuf.ByteString;
import io.farside.events.v1.SmoothedFrame;
import io.farside.events.v1.SolverWarning;
import io.farside.events.v1.Spectra;
import io.farside.solver.ShapeStore;
import io.farside.solver.Warning;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Flaws;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import java.util.BitSet;
import java.util.List;

/** A smoothed frame as Protobuf. */
final class FrameMessages {
    private FrameMessages() {}

    static SmoothedFrame encode(ModalFrame frame) {
        var message = SmoothedFrame.newBuilder()
                .setScene(SceneMessages.encode(frame.scene()))
                .setLimit(frame.maxWavenumber())
                .addAllChannels(
                        frame.channels().stream().map(FrameMessages::encode).toList())
                .addAllGuess(list(frame.guess()))
                .addAllWarnings(encodeWarnings(frame.warnings()));
        Inflation inflation = frame.inflation();
        if (inflation != null) {
            message.setInflation(encode(inflation));
        }
        return message.build();
    }

    private static SmoothedFrame.Channel encode(FittedInput channel) {
        return encode(channel.name(), channel.quality(), channel.plane(), channel.absent())
                .addAllCoefficients(list(channel.coefficients()))
                .setRestEnergy(channel.restEnergy())
                .setSpectra(encode(channel.spectra()))
                .addAllScattered(list(channel.scattered().orElse(new double[0])))
                .build();
    }

    /** The part of a channel that is known before its fit. */
    static SmoothedFrame.Channel.Builder encode(
            String name, FittedInput.Quality quality, double[] plane, BitSet absent) {
        return SmoothedFrame.Channel.newBuilder()
                .setName(name)
                .addAllPlane(list(plane))
                .setNoise(quality.noise())
                .setRoughness(quality.roughness())
                .setFloor(quality.floor())
                .setQuantum(quality.quantum())
                .setMissing(quality.missing())
                .setDropped(quality.dropped())
                .setStated(quality.stated())
                .addAllWeights(list(quality.weights().values()))
                .setClipped(ByteString.copyFrom(quality.flaws().clipped().toByteArray()))
                .setSplit(quality.flaws().split())
                .setAbsent(ByteString.copyFrom(absent.toByteArray()));
    }

    static Spectra encode(PowerSpectra spectra) {
        var message = Spectra.newBuilder()
                .addAllWavenumbers(list(spectra.wavenumbers()))
                .addAllLogSignal(list(spectra.logSignal()))
                .addAllLogPossibleSignal(list(spectra.logPossibleSignal()))
                .addAllLogNoise(list(spectra.logNoise()))
                .setMismatch(spectra.mismatch())
                .setCorrelated(spectra.correlated())
                .setStriped(spectra.striped());
        spectra.logStripes().forEach(table -> message.addLogStripesBuilder().addAllValues(list(table)));
        return message.build();
    }

    static io.farside.events.v1.Inflation encode(Inflation inflation) {
        return io.farside.events.v1.Inflation.newBuilder()
                .setLayout(SceneMessages.encode(inflation.layout()))
                .addAllRatios(list(inflation.ratios()))
                .build();
    }

    static List<SolverWarning> encodeWarnings(List<Warning> warnings) {
        return warnings.stream()
                .map(warning -> SolverWarning.newBuilder()
                        .setCode(warning.code())
                        .setMessage(warning.message())
                        .build())
                .toList();
    }

    static ModalFrame decode(SmoothedFrame message, ShapeStore shapes) {
        return new ModalFrame(
                SceneMessages.decode(message.getScene(), shapes),
                message.getLimit(),
                message.getChannelsList().stream().map(FrameMessages::decode).toList(),
                array(message.getGuessList()),
                message.hasInflation() ? decode(message.getInflation()) : null,
                decodeWarnings(message.getWarningsList()));
    }

    private static FittedInput decode(SmoothedFrame.Channel message) {
        return new FittedInput(
                message.getName(),
                array(message.getCoefficientsList()),
                array(message.getPlaneList()),
                decode(message.getSpectra()),
                message.getRestEnergy(),
                quality(message),
                BitSet.valueOf(message.getAbsent().toByteArray()),
                Doubles.unlessEmpty(message.getScatteredList()));
    }

    static FittedInput.Quality quality(SmoothedFrame.Channel message) {
        return new FittedInput.Quality(
                message.getNoise(),
                message.getStated(),
                message.getRoughness(),
                message.getFloor(),
                message.getQuantum(),
                message.getMissing(),
                message.getDropped(),
                Weights.of(array(message.getWeightsList())),
                new Flaws(BitSet.valueOf(message.getClipped().toByteArray()), message.getSplit()));
    }

    static PowerSpectra decode(Spectra message) {
        return new PowerSpectra(
                array(message.getWavenumbersList()),
                array(message.getLogSignalList()),
                array(message.getLogPossibleSignalList()),
                array(message.getLogNoiseList()),
                message.getLogStripesList().stream()
                        .map(table -> array(table.getValuesList()))
                        .toList(),
                message.getMismatch(),
                message.getCorrelated(),
                message.getStriped());
    }

    static Inflation decode(io.farside.events.v1.Inflation message) {
        return new Inflation(SceneMessages.decode(message.getLayout()), array(message.getRatiosList()));
    }

    static List<Warning> decodeWarnings(List<SolverWarning> messages) {
        return messages.stream()
                .map(message -> new Warning(message.getCode(), message.getMessage()))
                .toList();
    }
}
