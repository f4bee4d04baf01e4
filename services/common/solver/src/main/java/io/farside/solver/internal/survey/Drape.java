package io.farside.solver.internal.survey;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * Sources that follow the ground: a random mass at one depth below each station. A level layer has to lie below the lowest
 * station, and so cannot give the detail that is read over a hill.
 */
final class Drape implements Sources {
    private final Stations stations;
    private final double depth;

    /** Each mass's deviation. Masses are lighter where they are dense, so that the field is as strong everywhere. */
    private final double[] sizes;

    /** For each mass of that size, its field at each station. */
    private final double[][] fields;

    Drape(Term term, Stations stations) {
        this.stations = stations;
        depth = term.length();
        int count = stations.size();
        sizes = new double[count];
        fields = new double[count][count];
        for (int mass = 0; mass < count; mass++) {
            for (int i = 0; i < count; i++) {
                fields[mass][i] = pull(mass, stations.x()[i], stations.y()[i], stations.z()[i]);
            }
            sizes[mass] = Math.sqrt(term.variance() / Dense.dot(fields[mass], fields[mass]));
            Dense.scale(fields[mass], sizes[mass]);
        }
    }

    private double pull(int mass, double x, double y, double z) {
        double east = x - stations.x()[mass];
        double north = y - stations.y()[mass];
        double up = z - stations.z()[mass] + depth;
        double squared = east * east + north * north + up * up;
        return depth * up / squared * (stations.profile() ? 1 : depth / Math.sqrt(squared));
    }

    private double[] fieldsAt(Place place, double factor) {
        double[] each = new double[sizes.length];
        Arrays.setAll(each, mass -> factor * sizes[mass] * pull(mass, place.x(), place.y(), place.z()));
        return each;
    }

    @Override
    public void addRow(Place place, int first, double factor, double[] row) {
        Dense.accumulate(row, first, row.length, fieldsAt(place, factor), fields, fields.length);
    }

    @Override
    public double between(Place one, Place other) {
        return Dense.dot(fieldsAt(one, 1), fieldsAt(other, 1));
    }

    @Override
    public ToDoubleFunction<Place> given(double[] weights) {
        double[] masses = Arrays.stream(fields)
                .mapToDouble(field -> Dense.dot(field, weights))
                .toArray();
        return place -> Dense.dot(fieldsAt(place, 1), masses);
    }
}
