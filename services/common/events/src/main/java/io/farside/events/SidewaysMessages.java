package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.events.v1.BinnedRows;
import io.farside.events.v1.LogRows;
import io.farside.events.v1.Numbers;
import io.farside.events.v1.ScreenState;
import io.farside.events.v1.ScreenedRows;
import io.farside.solver.Readings;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.sideways.SidewaysEngine;
import io.farside.solver.internal.sideways.series.Changes;
import io.farside.solver.internal.sideways.series.LiveScreen;
import io.farside.solver.internal.sideways.series.Screened;
import io.farside.solver.internal.sideways.series.TimeBins;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A sideways-heat stream's rows, and iterate's state, as Protobuf. An origin is the instant, in nanoseconds, of the time 0. */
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
                .addAllPeriods(list(screened.periods()))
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
                Arrays.copyOf(array(rows.getPeriodsList()), rows.getQuantaCount()),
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
                .addAllChangeTimes(
                        table(screen.changes().stream().map(Changes::times).toArray(double[][]::new)))
                .addAllChangeValues(
                        table(screen.changes().stream().map(Changes::values).toArray(double[][]::new)))
                .build();
    }

    static SidewaysEngine.Screen decode(ScreenState state) {
        Schema.requireReadable(state.getSchemaVersion());
        Inputs.Rows tail = decode(state.getTail());
        double[] stuckAt = array(state.getStuckAtList());
        double[] quanta = array(state.getQuantaList());
        double[][] times = arrays(state.getChangeTimesList());
        double[][] values = arrays(state.getChangeValuesList());
        List<Changes> changes = IntStream.range(0, quanta.length)
                .mapToObj(sensor -> sensor < times.length ? new Changes(times[sensor], values[sensor]) : Changes.NONE)
                .toList();
        LiveScreen live =
                new LiveScreen(tail.readings(), state.getSettled(), decode(state.getOpen()), stuckAt, quanta, changes);
        return new SidewaysEngine.Screen(live, tail.origin());
    }

    static BinnedRows encode(TimeBins bins) {
        BinnedRows.Builder message = BinnedRows.newBuilder()
                .addAllOpened(list(bins.opened()))
                .addAllLags(table(bins.lags()))
                .addAllMeans(table(bins.means()));
        for (int[] row : bins.counts()) {
            message.addCountsBuilder().addAllValues(counts(row));
        }
        return message.build();
    }

    static TimeBins decode(BinnedRows message) {
        int[][] counts = message.getCountsList().stream()
                .map(row -> integers(row.getValuesList()))
                .toArray(int[][]::new);
        return new TimeBins(
                array(message.getOpenedList()), arrays(message.getLagsList()), arrays(message.getMeansList()), counts);
    }

    static List<Numbers> table(double[][] rows) {
        return Arrays.stream(rows)
                .map(row -> Numbers.newBuilder().addAllValues(list(row)).build())
                .toList();
    }

    static double[][] arrays(List<Numbers> rows) {
        return rows.stream().map(row -> array(row.getValuesList())).toArray(double[][]::new);
    }

    private static List<Integer> counts(int[] values) {
        return Arrays.stream(values).boxed().toList();
    }

    private static int[] integers(List<Integer> values) {
        return values.stream().mapToInt(Integer::intValue).toArray();
    }
}
