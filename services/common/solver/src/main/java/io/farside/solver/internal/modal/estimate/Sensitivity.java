package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.Responses;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.problem.Cauchy;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.modal.settings.Cooling;
import io.farside.solver.internal.modal.settings.Geometry;
import io.farside.solver.internal.modal.settings.ProblemKind;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.settings.Variant;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Spectrum;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves a frame again under other constants. The modes stay, so that takes a few products for each and no transform. */
final class Sensitivity {
    /**
     * How much more than the mean a mode may grow. Constants that ask for more would need a field whose finest detail is
     * its strongest, and by then the mode is wholly in doubt. Empirical: {@code make accuracy} judges a change.
     */
    private static final double MOST_GROWTH = 3.5;

    /** The coefficients of the steady field of a box with some values on its sides. They depend on no frame. */
    private static final SoftCache<List<?>, double[]> STEADY = SoftCache.ofNumbers(values -> values.length);

    /** A change in the result as one vector: its coefficients, its plane, and then the values on the box's sides. */
    record Change(double[] parts, int modes, int terms) {
        ErrorTerm.Shift asShift() {
            double[] sides = Arrays.copyOfRange(parts, modes + terms, parts.length);
            return new ErrorTerm.Shift(
                    Arrays.copyOf(parts, modes),
                    Arrays.copyOfRange(parts, modes, modes + terms),
                    Dense.dot(sides, sides) > 0 ? sides : new double[0]);
        }

        Change plus(double weight, Change other) {
            return new Change(Dense.plus(parts, weight, other.parts), modes, terms);
        }

        Change times(double weight) {
            return new Change(Dense.scaled(parts, weight), modes, terms);
        }
    }

    private final Setup setup;
    private final FrameModes data;
    private final Scene scene;
    private final Modes modes;
    private final int count;

    /** The inputs and the result, each as its coefficients and then its plane. */
    private final double[] primary;

    private final double[] auxiliary;
    private final double[] result;

    Sensitivity(Setup setup, FrameModes data, Modes modes) {
        this.setup = setup;
        this.data = data;
        this.modes = modes;
        scene = data.scene();
        count = modes.size();
        ModalFrame frame = data.frame();
        primary = joined(frame.primary());
        auxiliary = frame.channels().size() > 1 ? joined(frame.channels().get(1)) : new double[primary.length];
        for (int mode = 0; mode < count; mode++) {
            auxiliary[mode] *= data.posterior(mode).auxiliaryShare();
        }
        result = solve(scene.problem(), data::response, primary, auxiliary);
    }

    private double[] joined(FittedInput input) {
        double[] both = Arrays.copyOf(input.coefficients(), count + input.plane().length);
        System.arraycopy(input.plane(), 0, both, count, input.plane().length);
        return both;
    }

    /** With the constants so many spreads from their stated values; empty if no body has those. */
    Optional<Change> at(double[] deviations) {
        return Variant.of(setup, scene.problem(), scene.spectrum(), deviations).map(variant -> {
            double[] sides = sides(variant.setup().geometry());
            double[] moved = steady(sides);
            // Data that belies its edges is put down to noise, and so is not sharpened in full.
            for (int mode = 0; mode < count; mode++) {
                moved[mode] *= Math.min(
                        1,
                        MOST_GROWTH
                                * Math.abs(data.response(mode).gain()
                                        / data.response(0).gain()));
            }
            double[] first = Dense.plus(primary, -1, moved);
            double[] second = auxiliary;
            if (setup.physics().cooling().isPresent()) {
                second = derived(variant, first);
            } else if (setup.kind() == ProblemKind.WAVE) {
                second = Dense.plus(auxiliary, -1, moved);
            }
            double[] change = Arrays.copyOf(
                    solve(variant.problem(), Responses.under(variant, modes), first, second),
                    primary.length + sides.length);
            Dense.addScaled(change, -1, result);
            if (scene.problem().seeksValue()) {
                System.arraycopy(sides, 0, change, primary.length, sides.length);
            }
            return new Change(change, count, primary.length - count);
        });
    }

    /** The posterior mean, with each mode kept to the share that it has under the stated constants. */
    private double[] solve(Problem problem, IntFunction<Response> responses, double[] first, double[] second) {
        double[] sought = new double[first.length];
        Response level = problem.at(0);
        double least = level.gain() / scene.problem().at(0).gain() / MOST_GROWTH;
        for (int mode = 0; mode < count; mode++) {
            Response response = responses.apply(mode);
            double gain = Math.copySign(
                    Math.max(
                            Math.abs(response.gain()),
                            least * Math.abs(data.response(mode).gain())),
                    response.gain());
            double hidden =
                    data.posterior(mode).signalShare() * (first[mode] - response.coupling() * second[mode]) / gain;
            sought[mode] = response.output() * hidden + response.feedthrough() * second[mode];
        }
        IntStream.range(count, first.length).forEach(term -> sought[term] = level.limit(first[term], second[term]));
        return sought;
    }

    /** The auxiliary input that the variant's cooling would have given. */
    private double[] derived(Variant variant, double[] first) {
        Cauchy from = (Cauchy) scene.problem();
        Cauchy to = (Cauchy) variant.problem();
        Cooling.Blend blend = setup.physics()
                .cooling()
                .orElseThrow()
                .as(variant.setup().physics().cooling().orElseThrow());
        double[] flow = Dense.scaled(primary, blend.ofFlow() * from.cooling() + blend.ofTemperature());
        Dense.addScaled(flow, blend.ofFlow() * from.inputScale(), auxiliary);
        double[] held = edges(setup.geometry()).mapToDouble(Edge::value).toArray();
        Dense.addScaled(flow, blend.ofTemperature(), steady(Dense.scaled(held, 1 / scene.scale())));
        Dense.addScaled(flow, blend.constant() / scene.scale(), uniform());
        Dense.addScaled(flow, -to.cooling(), first);
        return Dense.scaled(flow, 1 / to.inputScale());
    }

    private Stream<Edge> edges(Geometry geometry) {
        int dimensions = scene.spectrum().dimensions();
        return IntStream.range(0, 2 * dimensions)
                .mapToObj(side -> geometry.edge(dimensions - 1 - side / 2, side % 2 == 1, dimensions));
    }

    /** To first order, another coefficient on a convective side acts as surroundings that are nearer or further off. */
    private double[] sides(Geometry other) {
        List<Edge> from = edges(setup.geometry()).toList();
        List<Edge> to = edges(other).toList();
        double drawn = IntStream.range(0, from.size())
                .filter(side -> from.get(side).cooling() != to.get(side).cooling())
                .mapToDouble(side -> excess(from.get(side).cooling())
                        * Math.log(from.get(side).cooling() / to.get(side).cooling()))
                .findFirst()
                .orElse(0);
        return IntStream.range(0, from.size())
                .mapToDouble(side -> (to.get(side).value() - from.get(side).value()) / scene.scale()
                        + (from.get(side).isConvective() ? drawn : 0))
                .toArray();
    }

    /** About how far a convective side is from its surroundings: a mode keeps k²/(k² + B²) of its peak's square there. */
    private double excess(double cooling) {
        return Math.sqrt(IntStream.range(0, count)
                        .mapToDouble(mode -> primary[mode]
                                * primary[mode]
                                * Math.min(1, 2 / (1 + Math.pow(cooling / modes.wavenumber(mode), 2))))
                        .sum()
                / scene.spectrum().cells());
    }

    private double[] uniform() {
        if (primary.length > count) {
            double[] level = new double[primary.length];
            level[count] = 1;
            return level;
        }
        return projected(
                List.of(),
                () -> DoubleStream.generate(() -> 1)
                        .limit(scene.spectrum().samples().size())
                        .toArray());
    }

    private double[] steady(double[] sides) {
        return Dense.dot(sides, sides) == 0
                ? new double[primary.length]
                : projected(
                        Arrays.stream(sides).boxed().toList(),
                        () -> SteadyState.at(
                                scene.box().withSides(sides), scene.spectrum().samples()));
    }

    private double[] projected(List<Double> sides, Supplier<double[]> values) {
        Spectrum spectrum = scene.spectrum();
        Modes all = data.modes();
        return Arrays.copyOf(
                STEADY.get(
                        List.of(spectrum, all.size(), sides),
                        key -> Basis.of(all, spectrum.samples()).project(spectrum.weighted(values.get()))),
                count);
    }

    /** The mean square of a change over the result. Where the modes are orthonormal on that, it needs no transform. */
    double meanSquare(Change change) {
        if (primary.length == count
                && scene.target().equals(scene.spectrum().samples())
                && change.asShift().sides().length == 0) {
            return roughSquare(change);
        }
        double[] squares =
                new ErrorTerm.Places(scene, Basis.of(modes, scene.target())).variance(List.of(change.asShift()));
        return Dense.sum(squares) / squares.length;
    }

    /** About the same over the whole box, which will do to compare two changes. */
    double roughSquare(Change change) {
        double[] parts = change.parts();
        return Dense.dot(parts, 0, parts, 0, count) / scene.spectrum().cells()
                + Dense.dot(parts, count, parts, count, parts.length - count);
    }
}
