package io.farside.events;

import com.google.protobuf.Internal.DoubleList;
import io.farside.events.v1.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Arrays as Protobuf's repeated fields, without boxing. */
final class Doubles {
    private Doubles() {}

    /** Protobuf copies a list of its own kind at once, and only a message can make one. */
    static List<Double> list(double[] values) {
        Spectra.Table.Builder holder = Spectra.Table.newBuilder();
        for (double value : values) {
            holder.addValues(value);
        }
        return holder.getValuesList();
    }

    static double[] array(List<Double> values) {
        double[] array = new double[values.size()];
        if (values instanceof DoubleList unboxed) {
            for (int index = 0; index < array.length; index++) {
                array[index] = unboxed.getDouble(index);
            }
        } else {
            Arrays.setAll(array, values::get);
        }
        return array;
    }

    static Optional<double[]> unlessEmpty(List<Double> values) {
        return values.isEmpty() ? Optional.empty() : Optional.of(array(values));
    }
}
