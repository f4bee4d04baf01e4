package io.farside.solver.internal.survey;

import io.farside.solver.internal.numeric.Dense;
import java.util.function.ToDoubleFunction;

/** The covariance of one term of the field, between any place and a set of stations. */
interface Sources {
    record Place(double x, double y, double z) {}

    /** Adds a multiple of the covariance of the field at a place with that at each station from {@code first} on. */
    void addRow(Place place, int first, double factor, double[] row);

    double between(Place one, Place other);

    /** The field's expected value, where the stations have these weights. */
    default ToDoubleFunction<Place> given(double[] weights) {
        return place -> {
            double[] row = new double[weights.length];
            addRow(place, 0, 1, row);
            return Dense.dot(row, weights);
        };
    }

    static Sources of(Term term, Stations stations) {
        if (term.kind() == Term.Kind.DRAPED) {
            return new Drape(term, stations);
        }
        Layer layer = new Layer(term, stations.profile());
        double[] x = stations.x();
        double[] y = stations.y();
        double[] z = stations.z();
        return new Sources() {
            @Override
            public void addRow(Place place, int first, double factor, double[] row) {
                for (int j = first; j < row.length; j++) {
                    row[j] += factor * layer.between(x[j] - place.x(), y[j] - place.y(), z[j] + place.z());
                }
            }

            @Override
            public double between(Place one, Place other) {
                return layer.between(one.x() - other.x(), one.y() - other.y(), one.z() + other.z());
            }
        };
    }
}
