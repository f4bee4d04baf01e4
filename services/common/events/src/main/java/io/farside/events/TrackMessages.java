package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;
import static io.farside.events.SidewaysMessages.arrays;
import static io.farside.events.SidewaysMessages.table;

import io.farside.events.v1.TrackState;
import io.farside.solver.internal.sideways.CarryOver;
import io.farside.solver.internal.sideways.Refinement;
import io.farside.solver.internal.sideways.Track;
import io.farside.solver.internal.sideways.body.Profile;
import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
import io.farside.solver.internal.sideways.kalman.Prior;
import io.farside.solver.internal.sideways.series.Jump;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.List;
import java.util.Optional;

/** Optimize's state for a sideways-heat stream, as Protobuf. */
final class TrackMessages {
    private TrackMessages() {}

    static TrackState encode(Track track) {
        TrackState.Builder state =
                TrackState.newBuilder().setSchemaVersion(Schema.VERSION).setBins(SidewaysMessages.encode(track.bins()));
        Track.Fit fit = track.fit();
        return (fit == null ? state : state.setCourse(encode(fit))).build();
    }

    static Track decode(TrackState state) {
        Schema.requireReadable(state.getSchemaVersion());
        return new Track(
                SidewaysMessages.decode(state.getBins()), state.hasCourse() ? decode(state.getCourse()) : null);
    }

    private static TrackState.Course encode(Track.Fit fit) {
        CarryOver carryOver = fit.carryOver();
        Prior prior = carryOver.prior();
        TrackState.Course.Builder message = TrackState.Course.newBuilder()
                .setUnit(carryOver.model().unit())
                .addAllRates(list(carryOver.model().rates()))
                .addAllShapes(table(carryOver.model().shapes()))
                .addAllVariances(list(prior.variances()))
                .setDamping(prior.damping())
                .setFrequency(prior.frequency())
                .setCorrelation(prior.correlation())
                .setSpan(carryOver.span())
                .setSearchedSwing(carryOver.searchedSwing())
                .setSearchedSteps(carryOver.searchedSteps())
                .setReference(fit.scaling().reference())
                .setScale(fit.scaling().scale())
                .setUnsearchedSteps(fit.unsearched())
                .addAllEchoes(table(carryOver.echoes()));
        carryOver
                .model()
                .profile()
                .ifPresent(profile -> message.getProfileBuilder()
                        .addAllKnots(list(profile.knots()))
                        .addAllPlaces(list(profile.places()))
                        .addAllShapes(table(profile.shapes())));
        fit.refinement()
                .ifPresent(found -> message.getRefinementBuilder()
                        .setSettled(BudgetMessages.encode(found.settled()))
                        .setUntil(found.until())
                        .setCurrent(BudgetMessages.encode(found.current()))
                        .setSwing(found.swing())
                        .setPatience(found.patience())
                        .setWeighed(found.weighed()));
        for (Jump jump : fit.jumps()) {
            message.addJumpsBuilder()
                    .setSensor(jump.sensor())
                    .setFrom(jump.from())
                    .setTo(jump.to())
                    .setSize(jump.size());
        }
        Checkpoint start = carryOver.start();
        if (start != null) {
            message.getStartBuilder()
                    .setTime(start.time())
                    .addAllMean(list(start.mean()))
                    .addAllCovariance(table(start.covariance()));
        }
        return message.build();
    }

    private static Track.Fit decode(TrackState.Course message) {
        TrackState.Checkpoint start = message.getStart();
        double[] variances = array(message.getVariancesList());
        Optional<Profile> profile = Optional.of(message.getProfile())
                .filter(any -> message.hasProfile())
                .map(kept -> new Profile(
                        array(kept.getKnotsList()), array(kept.getPlacesList()), arrays(kept.getShapesList())));
        CarryOver carryOver = new CarryOver(
                new ReducedModel(
                        message.getUnit(), array(message.getRatesList()), arrays(message.getShapesList()), profile),
                new Prior(variances, message.getDamping(), message.getFrequency(), message.getCorrelation()),
                message.hasStart()
                        ? new Checkpoint(start.getTime(), array(start.getMeanList()), arrays(start.getCovarianceList()))
                        : null,
                message.getSpan(),
                message.getSearchedSwing(),
                message.getSearchedSteps(),
                arrays(message.getEchoesList()));
        TemperatureScaling scaling = new TemperatureScaling(message.getReference(), message.getScale());
        List<Jump> jumps = message.getJumpsList().stream()
                .map(jump -> new Jump(jump.getSensor(), jump.getFrom(), jump.getTo(), jump.getSize()))
                .toList();
        Optional<Refinement> refinement =
                message.hasRefinement() ? Optional.of(decode(message.getRefinement())) : Optional.empty();
        return new Track.Fit(scaling, carryOver, message.getUnsearchedSteps(), refinement, jumps);
    }

    private static Refinement decode(TrackState.Refinement message) {
        return new Refinement(
                BudgetMessages.decode(message.getSettled()),
                message.getUntil(),
                BudgetMessages.decode(message.getCurrent()),
                message.getSwing(),
                message.getPatience(),
                message.getWeighed());
    }
}
