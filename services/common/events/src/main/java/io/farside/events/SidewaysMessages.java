package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.events.v1.BinnedRows;
import io.farside.events.v1.LogRows;
import io.farside.events.v1.Numbers;
import io.farside.events.v1.ScreenState;
import io.farside.events.v1.ScreenedRows;
import io.farside.events.v1.TrackState;
import io.farside.solver.Readings;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.sideways.CarryOver;
import io.farside.solver.internal.sideways.SidewaysEngine;
import io.farside.solver.internal.sideways.Track;
import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.kalman.Checkpoint;
import io.farside.solver.internal.sideways.kalman.Prior;
import io.farside.solver.internal.sideways.series.LiveScreen;
import io.farside.solver.internal.sideways.series.Screened;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import io.farside.solver.internal.sideways.series.TimeBins;
import java.util.Arrays;
import java.util.List;

/** A sideways-heat stream's rows and state as Protobuf. An origin is the instant, in nanoseconds, of the time 0. */
final class SidewaysMessages {
    private SidewaysMessages() {}

    static LogRows encode(Readings readings, long origin) {
        return LogRows.newBuilder()
                .setOrigin(origin)
                .addAllTimes(list(readings.times()))
                .addAllReadings(table(readings.values().toArray(double[][]::new)))
                .setDegree(readings.degree())
                .build();
    }

    static Inputs.Rows decode(LogRows rows) {
        return new Inputs.Rows(
                new Readings(array(rows.getTimesList()), List.of(arrays(rows.getReadingsList())), rows.getDegree()),
                rows.getOrigin());
    }

    static ScreenedRows encode(Screened screened, long origin) {
        return ScreenedRows.newBuilder()
                .setOrigin(origin)
                .setBins(encode(screened.bins()))
                .setFrom(screened.from())
                .setNewest(screened.newest())
                .setDegree(screened.degree())
                .addAllQuanta(list(screened.quanta()))
                .addAllMissing(counts(screened.missing()))
                .addAllDropped(table(screened.dropped()))
                .setLate(screened.late())
                .build();
    }

    static Screened decode(ScreenedRows rows) {
        return new Screened(
                decode(rows.getBins()),
                rows.getFrom(),
                rows.getNewest(),
                rows.getDegree(),
                array(rows.getQuantaList()),
                integers(rows.getMissingList()),
                arrays(rows.getDroppedList()),
                rows.getLate());
    }

    static ScreenState encode(SidewaysEngine.Screen kept) {
        LiveScreen screen = kept.live();
        return ScreenState.newBuilder()
                .setSchemaVersion(Schema.VERSION)
                .setTail(encode(screen.tail(), kept.origin()))
                .setSettled(screen.settled())
                .setOpen(encode(screen.open()))
                .addAllStuckAt(list(screen.stuckAt()))
                .addAllQuanta(list(screen.quanta()))
                .build();
    }

    static SidewaysEngine.Screen decode(ScreenState state) {
        Schema.requireReadable(state.getSchemaVersion());
        Inputs.Rows tail = decode(state.getTail());
        double[] stuckAt = array(state.getStuckAtList());
        double[] quanta = array(state.getQuantaList());
        LiveScreen live = new LiveScreen(tail.readings(), state.getSettled(), decode(state.getOpen()), stuckAt, quanta);
        return new SidewaysEngine.Screen(live, tail.origin());
    }

    static TrackState encode(Track track) {
        TrackState.Builder state =
                TrackState.newBuilder().setSchemaVersion(Schema.VERSION).setBins(encode(track.bins()));
        Track.Fit fit = track.fit();
        return (fit == null ? state : state.setCourse(encode(fit))).build();
    }

    static Track decode(TrackState state) {
        Schema.requireReadable(state.getSchemaVersion());
        return new Track(decode(state.getBins()), state.hasCourse() ? decode(state.getCourse()) : null);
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
                .setUnsearchedSteps(fit.unsearched());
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
        CarryOver carryOver = new CarryOver(
                new ReducedModel(message.getUnit(), array(message.getRatesList()), arrays(message.getShapesList())),
                new Prior(variances, message.getDamping(), message.getFrequency(), message.getCorrelation()),
                message.hasStart()
                        ? new Checkpoint(start.getTime(), array(start.getMeanList()), arrays(start.getCovarianceList()))
                        : null,
                message.getSpan(),
                message.getSearchedSwing(),
                message.getSearchedSteps());
        TemperatureScaling scaling = new TemperatureScaling(message.getReference(), message.getScale());
        return new Track.Fit(scaling, carryOver, message.getUnsearchedSteps());
    }

    private static BinnedRows encode(TimeBins bins) {
        BinnedRows.Builder message = BinnedRows.newBuilder()
                .addAllOpened(list(bins.opened()))
                .addAllLags(table(bins.lags()))
                .addAllMeans(table(bins.means()));
        for (int[] row : bins.counts()) {
            message.addCountsBuilder().addAllValues(counts(row));
        }
        return message.build();
    }

    private static TimeBins decode(BinnedRows message) {
        int[][] counts = message.getCountsList().stream()
                .map(row -> integers(row.getValuesList()))
                .toArray(int[][]::new);
        return new TimeBins(
                array(message.getOpenedList()), arrays(message.getLagsList()), arrays(message.getMeansList()), counts);
    }

    private static List<Numbers> table(double[][] rows) {
        return Arrays.stream(rows)
                .map(row -> Numbers.newBuilder().addAllValues(list(row)).build())
                .toList();
    }

    private static double[][] arrays(List<Numbers> rows) {
        return rows.stream().map(row -> array(row.getValuesList())).toArray(double[][]::new);
    }

    private static List<Integer> counts(int[] values) {
        return Arrays.stream(values).boxed().toList();
    }

    private static int[] integers(List<Integer> values) {
        return values.stream().mapToInt(Integer::intValue).toArray();
    }
}
