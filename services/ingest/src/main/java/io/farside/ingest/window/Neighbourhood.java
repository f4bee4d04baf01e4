package io.farside.ingest.window;

import io.farside.events.v1.Sensor;
import io.farside.ingest.sensor.SensorStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** For each of a stream's sensors, those so near that it cannot stay still while they move far. */
final class Neighbourhood {
    /** Just short of the second ring of a grid, in distances to the nearest sensor. */
    private static final double REACH = 1.9;

    private final SensorStream stream;
    private final Map<String, List<Sensor>> known = new HashMap<>();

    Neighbourhood(SensorStream stream) {
        this.stream = stream;
    }

    List<Sensor> of(Sensor sensor) {
        // A membrane has nodes, which rest between parts that swing.
        return stream.lag().isPresent() ? List.of() : known.computeIfAbsent(sensor.getId(), id -> find(sensor));
    }

    private List<Sensor> find(Sensor sensor) {
        // Heat from a surface passes each sensor on its way to the deeper ones, but need not reach those.
        boolean atDepths = stream.layout().isEmpty();
        int most = 2 * sensor.getPositionCount();
        List<Sensor> nearest = new ArrayList<>();
        for (Sensor other : stream.setup().getSensorsList()) {
            if (!other.getId().equals(sensor.getId())
                    && other.getInput().equals(sensor.getInput())
                    && (!atDepths || other.getPosition(0) >= sensor.getPosition(0))) {
                int place = nearest.size();
                while (place > 0 && distance(sensor, other) < distance(sensor, nearest.get(place - 1))) {
                    place--;
                }
                nearest.add(place, other);
                nearest.subList(Math.min(most, nearest.size()), nearest.size()).clear();
            }
        }
        return nearest.stream()
                .filter(other -> distance(sensor, other) <= REACH * distance(sensor, nearest.get(0)))
                .toList();
    }

    private static double distance(Sensor from, Sensor to) {
        double squares = 0;
        for (int axis = 0; axis < from.getPositionCount(); axis++) {
            double along = from.getPosition(axis) - to.getPosition(axis);
            squares += along * along;
        }
        return Math.sqrt(squares);
    }
}
