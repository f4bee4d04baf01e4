package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.events.v1.StandingPrior;
import io.farside.events.v1.UnevenBand;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.modal.sharpen.Sharpening;
import io.farside.solver.internal.modal.sharpen.Unevenness;
import java.util.Optional;

/** What an adaptive prior adds to a solution and to a stream's state, as Protobuf. */
final class PriorMessages {
    private PriorMessages() {}

    static StandingPrior encode(Sharpening standing) {
        var message = StandingPrior.newBuilder()
                .setScene(SceneMessages.encode(standing.scene()))
                .setFrames(standing.frames())
                .setBand(standing.maxWavenumber())
                .addAllMeans(list(standing.means()))
                .addAllPlane(list(standing.plane()));
        standing.gain()
                .ifPresent(gain -> message.getGainBuilder()
                        .setBand(gain.maxWavenumber())
                        .addAllCorrection(list(gain.correction()))
                        .setUnevenness(encode(gain.band())));
        return message.build();
    }

    static Sharpening decode(StandingPrior message, ShapeStore shapes) {
        return new Sharpening(
                SceneMessages.decode(message.getScene(), shapes),
                message.getFrames(),
                message.getBand(),
                array(message.getMeansList()),
                array(message.getPlaneList()),
                Optional.of(message)
                        .filter(StandingPrior::hasGain)
                        .map(StandingPrior::getGain)
                        .map(gain -> new Sharpening.Gain(
                                gain.getBand(), array(gain.getCorrectionList()), decode(gain.getUnevenness()))));
    }

    static UnevenBand encode(Unevenness band) {
        return UnevenBand.newBuilder()
                .setRatios(FrameMessages.encode(band.ratios()))
                .setEven(band.even())
                .setMean(band.mean())
                .setLocal(band.local())
                .setEdges(band.edges())
                .build();
    }

    static Unevenness decode(UnevenBand band) {
        return new Unevenness(
                FrameMessages.decode(band.getRatios()),
                band.getEven(),
                band.getMean(),
                band.getLocal(),
                band.getEdges());
    }
}
