package io.farside.solver.internal.modal.smooth;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.mask.Blueprint;
import io.farside.solver.internal.mask.MaskedSpectrum;
import io.farside.solver.internal.modal.frame.FrameInputs;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.settings.Geometry;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Sampling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A body given by a mask, a map of its material, or both.
 *
 * @param reference the diffusivity or speed of a uniform body with as many modes; 1 if there is no map
 */
record ShapedBody(MaskedSpectrum shape, double reference) {
    /** No sensor sees a mode whose gain is smaller. */
    private static final double LEAST_GAIN = 1e-6;

    private static final double WIDEST_CONTRAST = 1e6;

    static boolean isWanted(Setup setup, FrameInputs inputs) {
        return inputs.has(Option.MASK.key()) || setup.physics().materialMap().isPresent();
    }

    static void check(Geometry geometry, Layout layout) {
        Edge outline = geometry.edges().get(0);
        if (!(layout instanceof Layout.Grid)
                || geometry.nodes()
                || !geometry.grid().isEmpty()
                || geometry.outerRadius().isPresent()) {
            throw new InvalidInputException(
                    "A mask or a map of the material needs cells on a regular grid, and cannot be used with nodes, grid or outerRadius.");
        }
        if (geometry.edges().stream().distinct().count() > 1 || outline.isOpen() || outline.equals(Edge.PERIODIC)) {
            throw new InvalidInputException(
                    "With a mask or a map of the material, edges must state one condition for the whole outline: insulated, fixed:VALUE or convective:B.");
        }
    }

    static ShapedBody of(Setup setup, FrameInputs inputs, Box box, ShapeStore store) {
        BitSet inside = new BitSet();
        double[] mask = inputs.has(Option.MASK.key()) ? inputs.values(Option.MASK.key()) : null;
        IntStream.range(0, box.grid().size())
                .filter(i -> mask == null || Math.abs(mask[i]) > 0)
                .forEach(inside::set);
        if (inside.cardinality() < 3) {
            throw new InvalidInputException(
                    "mask must be nonzero inside the body, but is so in " + inside.cardinality() + " cells.");
        }
        Optional<String> map = setup.physics().materialMap();
        double power = map.filter(Option.SPEED.key()::equals).isPresent() ? 2 : 1;
        double[] materials = inside.stream()
                .mapToDouble(cell -> map.isPresent() ? StrictMath.pow(material(inputs, map.get(), cell), power) : 1)
                .toArray();
        double least = Arrays.stream(materials).min().orElseThrow();
        if (Arrays.stream(materials).anyMatch(value -> value > WIDEST_CONTRAST * least)) {
            throw new InvalidInputException(
                    map.orElseThrow() + " varies too widely. Mask out the cells that hardly conduct.");
        }
        double exponent = -box.dimensions() / 2.0;
        DoubleStream densities = Arrays.stream(materials).map(value -> StrictMath.pow(value / least, exponent));
        double typical = least * StrictMath.pow(densities.average().orElseThrow(), 1 / exponent);
        double reference = StrictMath.pow(typical, 1 / power);
        Blueprint blueprint = new Blueprint(box, inside, Dense.scaled(materials, 1 / typical));
        Problem problem = setup.physics().onBody().problem(box.highestWavenumber(), reference);
        int modes = setup.geometry()
                .modes()
                .orElseGet(() -> blueprint.modesFor(problem.wavenumberAt(LEAST_GAIN, box.highestWavenumber())));
        return new ShapedBody(blueprint.build(modes, store), reference);
    }

    private static double material(FrameInputs inputs, String name, int cell) {
        double value = inputs.values(name)[cell];
        if (!(value >= 1e-30 && value <= 1e30)) {
            throw new InvalidInputException(name + " must be greater than zero inside the body, in SI units, but is "
                    + value + " at " + Sampling.place(inputs.layout(), cell) + ".");
        }
        return value;
    }
}
