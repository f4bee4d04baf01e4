package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.events.v1.SolverWarning;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Warning;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.stage.Channel;
import java.util.List;

/** A smoothed frame as Protobuf. */
final class FrameMessages {
    private FrameMessages() {}

    static io.farside.events.v1.SmoothedFrame encode(SmoothedFrame frame) {
        var message = io.farside.events.v1.SmoothedFrame.newBuilder()
                .setScene(SceneMessages.encode(frame.scene()))
                .setLimit(frame.limit())
                .setPrimary(encode(frame.primary()))
                .addAllGuess(list(frame.guess()))
                .addAllWarnings(encodeWarnings(frame.warnings()));
        Channel auxiliary = frame.auxiliary();
        if (auxiliary != null) {
            message.setAuxiliary(encode(auxiliary));
        }
        return message.build();
    }

    private static io.farside.events.v1.SmoothedFrame.Channel encode(Channel channel) {
        var message = io.farside.events.v1.SmoothedFrame.Channel.newBuilder()
                .setName(channel.name())
                .addAllCoefficients(list(channel.coefficients()))
                .addAllPlane(list(channel.plane()))
                .setRestEnergy(channel.restEnergy())
                .setNoise(channel.quality().noise())
                .setFloor(channel.quality().floor())
                .setQuantum(channel.quality().quantum())
                .setMissing(channel.quality().missing())
                .setDropped(channel.quality().dropped());
        Spectra spectra = channel.spectra();
        var tables = message.getSpectraBuilder()
                .addAllWavenumbers(list(spectra.wavenumbers()))
                .addAllLogSignal(list(spectra.logSignal()))
                .addAllLogNoise(list(spectra.logNoise()))
                .setMismatch(spectra.mismatch())
                .setCorrelated(spectra.correlated());
        spectra.logStripes().forEach(table -> tables.addLogStripesBuilder().addAllValues(list(table)));
        return message.build();
    }

    static List<SolverWarning> encodeWarnings(List<Warning> warnings) {
        return warnings.stream()
                .map(warning -> SolverWarning.newBuilder()
                        .setCode(warning.code())
                        .setMessage(warning.message())
                        .build())
                .toList();
    }

    static SmoothedFrame decode(io.farside.events.v1.SmoothedFrame message) {
        return new SmoothedFrame(
                SceneMessages.decode(message.getScene()),
                message.getLimit(),
                decode(message.getPrimary()),
                message.hasAuxiliary() ? decode(message.getAuxiliary()) : null,
                array(message.getGuessList()),
                decodeWarnings(message.getWarningsList()));
    }

    private static Channel decode(io.farside.events.v1.SmoothedFrame.Channel message) {
        var tables = message.getSpectra();
        return new Channel(
                message.getName(),
                array(message.getCoefficientsList()),
                array(message.getPlaneList()),
                new Spectra(
                        array(tables.getWavenumbersList()),
                        array(tables.getLogSignalList()),
                        array(tables.getLogNoiseList()),
                        tables.getLogStripesList().stream()
                                .map(table -> array(table.getValuesList()))
                                .toList(),
                        tables.getMismatch(),
                        tables.getCorrelated()),
                message.getRestEnergy(),
                new Channel.Quality(
                        message.getNoise(),
                        message.getFloor(),
                        message.getQuantum(),
                        message.getMissing(),
                        message.getDropped()));
    }

    static List<Warning> decodeWarnings(List<SolverWarning> messages) {
        return messages.stream()
                .map(message -> new Warning(message.getCode(), message.getMessage()))
                .toList();
    }
}
