package io.farside.solver.internal.survey.lines;

import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** Finds the lines along which scattered stations were read, from their positions alone. */
public final class Lines {
    /** Fewer stations in a row happen by chance. */
    public static final int SHORTEST = 6;

    /** The share of stations that must lie on lines. */
    private static final double MOSTLY = 0.7;

    /** Neighbours whose doubled bearings agree this well lie along one line. */
    private static final double ALIGNED = 0.75;

    /** In steps. A line may stray this far from its course, which is less than half way to the next in a square grid. */
    private static final double CORRIDOR = 0.45;

    private static final double WIDENING = 0.04; // Of the corridor, for each metre of a gap
    private static final int LONGEST_GAP = 12; // In corridors' steps
    private static final int MOST_SAMPLED = 400;
    private static final int NONE = -1;

    private final double[] x;
    private final double[] y;
    private final Nearest nearest;
    private final int[] sample;

    /** How many neighbours show a line's course: more where stations are dense, and their positions jitter. */
    private final int span;

    private final double step;
    private final double corridor;

    private Lines(double[] x, double[] y) {
        this.x = x;
        this.y = y;
        nearest = new Nearest(x, y);
        sample = new Random(1).ints(MOST_SAMPLED, 0, x.length).toArray();
        span = IntStream.of(64, 32, 16, 8, 4)
                .filter(count -> median(i -> course(i, count).abs()) > ALIGNED)
                .findFirst()
                .orElse(2);
        step = median(i -> 2 * offset(i, nearest.to(x[i], y[i], span + 1)[span]).abs() / span);
        // Jitter is measured as a median, and five of those are 3.4 deviations.
        corridor = Math.max(CORRIDOR * step, span == 2 ? 0 : 5 * median(this::jitter));
    }

    /** None, one, or for a square grid at any angle two ways to number the stations by line. */
    public static List<int[]> families(double[] x, double[] y) {
        if (x.length < 3 * SHORTEST) {
            return List.of();
        }
        Lines lines = new Lines(x, y);
        Complex doubled = Complex.ZERO;
        Complex fourfold = Complex.ZERO;
        for (int i : lines.sample) {
            Complex own = unit(lines.course(i, lines.span == 2 ? 1 : lines.span));
            doubled = doubled.add(own);
            fourfold = fourfold.add(own.multiply(own));
        }
        List<Complex> headings = fourfold.abs() > 2 * doubled.abs()
                ? List.of(unit(fourfold).sqrt(), unit(fourfold).sqrt().negate())
                : List.of(unit(doubled));
        return lines.step > 0
                ? headings.stream()
                        .flatMap(heading -> lines.trace(heading).stream())
                        .toList()
                : List.of();
    }

    private double median(IntToDoubleFunction of) {
        return Dense.quantile(Arrays.stream(sample).mapToDouble(of).toArray(), 0.5);
    }

    private Complex offset(int from, int to) {
        return new Complex(x[to] - x[from], y[to] - y[from]);
    }

    private static Complex unit(Complex value) {
        return value.abs() > 0 ? value.divide(value.abs()) : Complex.ONE;
    }

    /** Its angle is twice the bearing of a station's neighbours, and its size is 1 if they are in one straight line. */
    private Complex course(int i, int count) {
        Complex sum = Complex.ZERO;
        double squares = Double.MIN_NORMAL;
        for (int j : nearest.to(x[i], y[i], count + 1)) {
            Complex square = offset(i, j).multiply(offset(i, j));
            sum = sum.add(square);
            squares += square.abs();
        }
        return sum.divide(squares);
    }

    /** How far a station lies to the side of its nearest neighbours. */
    private double jitter(int i) {
        Complex back = unit(course(i, span)).sqrt().conjugate();
        return Math.abs(Arrays.stream(nearest.to(x[i], y[i], span + 1))
                .mapToDouble(j -> offset(i, j).multiply(back).getImaginary())
                .average()
                .orElse(0));
    }

    /** Lines of about this doubled heading first, and then those that cross them. */
    private Optional<int[]> trace(Complex heading) {
        int[] line = new int[x.length];
        Arrays.fill(line, NONE);
        Complex[] bearings = new Complex[x.length];
        boolean[] tried = new boolean[x.length];
        List<Double> sides = new ArrayList<>();
        Complex back = heading.sqrt().conjugate();
        for (boolean crossing : new boolean[] {false, true}) {
            for (int seed = 0; seed < x.length; seed++) {
                if (line[seed] != NONE || tried[seed] || (span > 2 && settle(seed, line, bearings) >= 0)) {
                    continue;
                }
                Complex own = course(seed, span);
                boolean across =
                        span > 2 && unit(own).multiply(heading.conjugate()).getReal() < ALIGNED;
                if ((across && !crossing) || (span > 2 && own.abs() < ALIGNED)) {
                    continue;
                }
                Complex bearing = (span == 2 && !crossing ? heading : unit(own)).sqrt();
                List<Integer> members = new ArrayList<>(List.of(seed));
                line[seed] = sides.size();
                bearings[seed] = bearing;
                follow(seed, bearing, line, bearings, members);
                follow(seed, bearing.negate(), line, bearings, members);
                if (members.size() < SHORTEST) {
                    members.forEach(i -> line[i] = NONE);
                    tried[seed] = crossing;
                } else {
                    sides.add(
                            crossing
                                    ? Double.POSITIVE_INFINITY
                                    : members.stream()
                                            .mapToDouble(i ->
                                                    offset(0, i).multiply(back).getImaginary())
                                            .average()
                                            .orElseThrow());
                }
            }
        }
        // Neighbouring lines get neighbouring numbers, by which a sensor's turning about is found.
        List<Integer> order = IntStream.range(0, sides.size())
                .boxed()
                .sorted(Comparator.comparing(sides::get))
                .toList();
        int[] numbers = new int[order.size()];
        IntStream.range(0, numbers.length).forEach(rank -> numbers[order.get(rank)] = rank);
        int[] settled = IntStream.range(0, x.length)
                .map(i -> settle(i, line, bearings))
                .map(own -> own < 0 ? own : numbers[own])
                .toArray();
        return Optional.of(settled)
                .filter(all -> Arrays.stream(all).filter(own -> own >= 0).count() >= MOSTLY * all.length);
    }

    private void follow(int seed, Complex start, int[] line, Complex[] bearings, List<Integer> members) {
        double stride = corridor / CORRIDOR;
        Complex place = new Complex(x[seed], y[seed]);
        Complex bearing = start;
        for (int next; (next = ahead(place, bearing, line)) != NONE; ) {
            Complex move = new Complex(x[next], y[next]).subtract(place).multiply(bearing.conjugate());
            // The course follows the stations over a few strides, and so not their jitter.
            double gain = Math.min(1, move.getReal() / (2 * stride));
            place = place.add(new Complex(move.getReal(), gain * move.getImaginary()).multiply(bearing));
            bearing = unit(
                    bearing.multiply(new Complex(Math.max(move.getReal(), 4 * stride), gain * move.getImaginary())));
            line[next] = line[seed];
            bearings[next] = bearing;
            members.add(next);
        }
    }

    /** The next free station in the corridor. */
    private int ahead(Complex place, Complex bearing, int[] line) {
        for (int gap = 0; gap <= LONGEST_GAP; gap += 2) {
            Complex centre = place.add(bearing.multiply(gap * corridor / CORRIDOR));
            int best = NONE;
            double least = Double.POSITIVE_INFINITY;
            for (int j : nearest.to(centre.getReal(), centre.getImaginary(), span + 8)) {
                Complex move = new Complex(x[j], y[j]).subtract(place).multiply(bearing.conjugate());
                double along = move.getReal();
                boolean inside = along > 0
                        && along <= (gap + 3) * corridor / CORRIDOR
                        && Math.abs(move.getImaginary()) <= corridor + WIDENING * along;
                if (line[j] == NONE && inside && along < least) {
                    least = along;
                    best = j;
                }
            }
            if (best != NONE) {
                return best;
            }
        }
        return NONE;
    }

    /** A station that was passed over joins the line it lies on. One where lines cross could be of either, so it is alone. */
    private int settle(int i, int[] line, Complex[] bearings) {
        int known = line[i] == NONE ? NONE : i;
        for (int j : nearest.to(x[i], y[i], span + 4)) {
            if (line[j] == NONE
                    || Math.abs(offset(j, i).multiply(bearings[j].conjugate()).getImaginary()) > 1.5 * corridor) {
                continue;
            }
            if (known == NONE) {
                known = j;
            } else if (line[j] != line[known]
                    && Math.abs(bearings[j]
                                    .multiply(bearings[known].conjugate())
                                    .getReal())
                            < ALIGNED) {
                return -1 - i;
            }
        }
        return known == NONE ? -1 - i : line[known];
    }
}
