package io.farside.events;

import java.util.AbstractList;
import java.util.List;

/** Arrays as Protobuf's repeated fields, without holding a boxed copy. */
final class Doubles {
    private Doubles() {}

    static List<Double> list(double[] values) {
        return new AbstractList<>() {
            @Override
            public Double get(int index) {
                return values[index];
            }

            @Override
            public int size() {
                return values.length;
            }
        };
    }

    static double[] array(List<Double> values) {
        double[] array = new double[values.size()];
        for (int index = 0; index < array.length; index++) {
            array[index] = values.get(index);
        }
        return array;
    }
}
