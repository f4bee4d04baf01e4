package io.farside.report.document;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.farside.solver.Field;
import io.farside.solver.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A field in a result's JSON.
 *
 * @param shape rows first; one number for scattered sensors
 * @param positions x[, y[, z]] of each value in metres, or null where the input had no coordinates
 */
record ExportedField(int[] shape, double @Nullable [][] positions, ArrayNode values, ArrayNode sd) {
    static ExportedField of(Field field, Field deviation) {
        Layout layout = field.layout();
        int[] shape = layout instanceof Layout.Grid grid ? grid.shape() : new int[] {layout.size()};
        double[][] positions = new double[layout.size()][];
        Arrays.setAll(positions, sample -> position(layout, sample));
        boolean known = Arrays.stream(positions[0]).noneMatch(Double::isNaN);
        return new ExportedField(shape, known ? positions : null, exact(field.values()), exact(deviation.values()));
    }

    private static double[] position(Layout layout, int sample) {
        int dimensions = layout.dimensions();
        if (layout instanceof Layout.Points points) {
            return Arrays.copyOfRange(points.coordinates(), sample * dimensions, (sample + 1) * dimensions);
        }
        double[] position = new double[dimensions];
        int rest = sample;
        for (int index = 0; index < dimensions; index++) {
            Layout.Axis axis = ((Layout.Grid) layout).axes().get(dimensions - 1 - index);
            position[index] = axis.origin() + (rest % axis.count()) * axis.spacing();
            rest /= axis.count();
        }
        return position;
    }

    /** JSON has no NaN, so a place without a value is null. */
    private static ArrayNode exact(double[] values) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode(values.length);
        for (double value : values) {
            array.add(Double.isFinite(value) ? Double.valueOf(value) : null);
        }
        return array;
    }
}
