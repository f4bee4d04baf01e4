package io.farside.ingest.window;

import io.farside.events.v1.Sensor;
import io.farside.events.v1.TraceOrBuilder;
import io.farside.ingest.sensor.SensorStream;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides, for one window, which of the sensors whose value has not changed are frozen. A sensor is so if its own noise
 * makes its repeats too unlikely, alone or with the others that stopped with it, if a neighbour has since moved far, or if
 * all its neighbours are lost.
 */
final class FreezeCheck {
    /** Repeats that a working sensor gives less than once in ten million times. */
    private static final double TOO_UNLIKELY = Math.log(1e7);

    /** A sensor may have repeated this often by chance before it stopped with the others. */
    private static final int CHANCE_REPEATS = 3;

    /** A blurred field changes less than this many times as much at one sensor as at the next. */
    private static final double FAR_IN_STEPS = 10;

    /** Eight standard deviations of the difference between two readings. */
    private static final double FAR_IN_NOISE = 8 * Math.sqrt(2);

    /** As a share of the widest swing of any sensor: one that a spot's flank reaches, but not its foot. */
    private static final double LIVELY = 0.25;

    private final SensorStream stream;
    private final Ledger ledger;
    private final Neighbourhood neighbourhood;
    private final Map<String, Restlessness> restlessness = new HashMap<>();
    private final Map<Boolean, Restlessness> typical = new HashMap<>();
    private double usualChange = Double.NaN;
    private double widestSwing = Double.NaN;

    FreezeCheck(SensorStream stream, Ledger ledger, Neighbourhood neighbourhood) {
        this.stream = stream;
        this.ledger = ledger;
        this.neighbourhood = neighbourhood;
    }

    /** The ids of those among {@code still} that are frozen. {@code lost} are the sensors that have no value at all. */
    Set<String> frozen(List<Sensor> still, Set<String> lost) {
        Set<String> frozen = unlikely(still);
        for (List<Sensor> patch : patches(still)) {
            List<Sensor> leftBehind = patch.stream()
                    .filter(sensor -> witnesses(sensor).findAny().isPresent())
                    .toList();
            boolean whole = leftBehind.stream().flatMap(this::witnesses).anyMatch(this::isAmongTheLiveliest)
                    || isCutOff(patch, lost);
            (whole ? patch : leftBehind).forEach(sensor -> frozen.add(sensor.getId()));
        }
        return frozen;
    }

    private Set<String> unlikely(List<Sensor> still) {
        Set<String> frozen = new HashSet<>();
        Map<Integer, List<Sensor>> byRepeats = still.stream()
                .filter(this::measuresEachWindow)
                .collect(Collectors.groupingBy(sensor -> trace(sensor).getRepeats()));
        for (int repeats : byRepeats.keySet()) {
            List<Sensor> together = IntStream.rangeClosed(repeats, repeats + CHANCE_REPEATS)
                    .boxed()
                    .flatMap(count -> byRepeats.getOrDefault(count, List.of()).stream())
                    .toList();
            // Any few of many sensors can repeat together by chance.
            double surprise = -logChoices(stream.sensors().size(), together.size());
            for (Sensor sensor : together) {
                double missed = (double) trace(sensor).getMissedChanges()
                        * repeats
                        / Math.max(1, trace(sensor).getRepeats());
                double own = missed * surpriseOfRepeat(sensor);
                surprise += own;
                if (own > TOO_UNLIKELY) {
                    frozen.add(sensor.getId());
                }
            }
            if (surprise > TOO_UNLIKELY) {
                together.forEach(sensor -> frozen.add(sensor.getId()));
            }
        }
        return frozen;
    }

    /** Still sensors that adjoin each other have only the sensors around them for witnesses. */
    private List<List<Sensor>> patches(List<Sensor> still) {
        Set<String> left = still.stream().map(Sensor::getId).collect(Collectors.toCollection(HashSet::new));
        List<List<Sensor>> patches = new ArrayList<>();
        for (Sensor first : still) {
            if (left.remove(first.getId())) {
                List<Sensor> patch = new ArrayList<>(List.of(first));
                // Of sensors at depths, a deeper one may be still with good reason.
                for (int i = 0; i < patch.size() && stream.layout().isPresent(); i++) {
                    neighbourhood.of(patch.get(i)).stream()
                            .filter(other -> left.remove(other.getId()))
                            .forEach(patch::add);
                }
                patches.add(patch);
            }
        }
        return patches;
    }

    /** Its neighbours that have moved far since it stopped. */
    private Stream<Sensor> witnesses(Sensor sensor) {
        return neighbourhood.of(sensor).stream().filter(other -> hasMovedFrom(sensor, other));
    }

    /** If far more moves elsewhere, the still sensors behind this one lie beyond a spot, and not over it. */
    private boolean isAmongTheLiveliest(Sensor witness) {
        if (Double.isNaN(widestSwing)) {
            widestSwing = stream.setup().getSensorsList().stream()
                    .mapToDouble(this::swing)
                    .max()
                    .orElse(0);
        }
        return swing(witness) >= LIVELY * widestSwing;
    }

    private double swing(Sensor sensor) {
        DoubleSummaryStatistics recent =
                trace(sensor).getRecentList().stream().collect(Collectors.summarizingDouble(value -> value));
        return recent.getCount() == 0 ? 0 : (recent.getMax() - recent.getMin()) * Math.abs(sensor.getScale());
    }

    /** What killed all its witnesses may well have frozen it, so sensors that usually jitter get no benefit of the doubt. */
    private boolean isCutOff(List<Sensor> patch, Set<String> lost) {
        Set<String> around = patch.stream()
                .flatMap(sensor -> neighbourhood.of(sensor).stream())
                .map(Sensor::getId)
                .collect(Collectors.toCollection(HashSet::new));
        patch.forEach(sensor -> around.remove(sensor.getId()));
        return !around.isEmpty()
                && lost.containsAll(around)
                && patch.stream().anyMatch(sensor -> measuresEachWindow(sensor) && surpriseOfRepeat(sensor) > 0);
    }

    private boolean hasMovedFrom(Sensor still, Sensor neighbour) {
        TraceOrBuilder other = trace(neighbour);
        if (!trace(still).containsNeighbours(neighbour.getId())) {
            return false;
        }
        double moved = Math.abs(Traces.latest(other) - trace(still).getNeighboursOrThrow(neighbour.getId()));
        if (moved == 0) {
            return false;
        }
        // A sensor's own changes may all have been large, so the finest of its kind stands in.
        double finest = typical(reportsOnChange(still)).step();
        double step = Math.max(Restlessness.grid(trace(still).getRecentList()), Double.isFinite(finest) ? finest : 0);
        double far = FAR_IN_STEPS * step * Math.abs(still.getScale() / neighbour.getScale());
        return moved > far && moved > FAR_IN_NOISE * noise(neighbour);
    }

    /** One sensor's few values often show too little. Until there are enough, what most have changed by may be noise. */
    private double noise(Sensor sensor) {
        if (trace(sensor).getRecentCount() >= Restlessness.FEWEST_VALUES || reportsOnChange(sensor)) {
            return Math.max(of(sensor).noise(), typical(reportsOnChange(sensor)).noise());
        }
        if (Double.isNaN(usualChange)) {
            usualChange = median(
                    stream.setup().getSensorsList().stream()
                            .map(this::trace)
                            .filter(other -> other.getRecentCount() > 1)
                            .toList(),
                    other -> Math.abs(Traces.latest(other) - other.getRecent(other.getRecentCount() - 2)));
        }
        return Math.max(usualChange, typical(false).noise());
    }

    /** One that froze too early to show its noise is taken to be like the others, but for the digits that it gives. */
    private double surpriseOfRepeat(Sensor sensor) {
        List<Double> recent = trace(sensor).getRecentList();
        if (recent.size() >= Restlessness.FEWEST_VALUES) {
            return of(sensor).surpriseOfRepeat();
        }
        Restlessness others = typical(false);
        return new Restlessness(others.noise(), Math.max(others.step(), Restlessness.grid(recent)), others.repeated())
                .surpriseOfRepeat();
    }

    /**
     * The median noise and share of repeats, and the step, of the sensors that report in one way. Those that report on
     * change have their dead band for a step. A heartbeat can bring a smaller change and a jump a larger one, so it is
     * taken from the largest changes of the quieter sensors.
     */
    private Restlessness typical(boolean onChange) {
        return typical.computeIfAbsent(onChange, unused -> {
            List<Sensor> alike = stream.setup().getSensorsList().stream()
                    .filter(sensor ->
                            reportsOnChange(sensor) == onChange && trace(sensor).getRecentCount() > 1)
                    .toList();
            DoubleStream steps = alike.stream()
                    .mapToDouble(sensor -> onChange
                            ? Restlessness.changes(trace(sensor).getRecentList())
                                    .max()
                                    .orElse(0)
                            : of(sensor).step());
            return new Restlessness(
                    median(alike, sensor -> of(sensor).noise()),
                    steps.sorted()
                            .skip(onChange ? alike.size() / 4 : 0)
                            .findFirst()
                            .orElse(Double.POSITIVE_INFINITY),
                    median(alike, sensor -> of(sensor).repeated()));
        });
    }

    private Restlessness of(Sensor sensor) {
        return restlessness.computeIfAbsent(
                sensor.getId(), id -> Restlessness.of(trace(sensor).getRecentList()));
    }

    /** One that reports on change may repeat itself as a heartbeat, but not window after window as it did when it changed. */
    private boolean measuresEachWindow(Sensor sensor) {
        TraceOrBuilder trace = trace(sensor);
        return !reportsOnChange(sensor)
                || (trace.getRepeats() > 0
                        && trace.getUnbroken() - trace.getRepeats() >= Restlessness.FEWEST_VALUES - 1);
    }

    private boolean reportsOnChange(Sensor sensor) {
        return stream.hold(sensor.getId()) > 0;
    }

    private TraceOrBuilder trace(Sensor sensor) {
        return ledger.sensor(sensor.getId()).getTraceOrBuilder();
    }

    private static <T> double median(List<T> all, ToDoubleFunction<T> part) {
        return all.stream()
                .mapToDouble(part)
                .sorted()
                .skip(all.size() / 2)
                .findFirst()
                .orElse(0);
    }

    private static double logChoices(int count, int chosen) {
        return IntStream.range(0, Math.min(chosen, count - chosen))
                .mapToDouble(i -> Math.log((count - i) / (i + 1.0)))
                .sum();
    }
}
