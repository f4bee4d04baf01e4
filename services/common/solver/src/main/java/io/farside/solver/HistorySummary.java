package io.farside.solver;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How far to trust a {@link SurfaceHistory}. Temperatures are in the readings' unit.
 *
 * @param resolution the length of the shortest feature that the result shows, in seconds
 * @param misfit the root mean square of what the result leaves unexplained in the readings
 * @param uncertainty the root mean square error to expect in the temperature
 * @param inputs the sensors, shallowest first
 * @param offsets how much each reads above the others; empty if there are too few sensors to tell
 */
public record HistorySummary(
        double resolution,
        double misfit,
        double uncertainty,
        List<InputSummary> inputs,
        List<Double> offsets,
        List<Warning> warnings) {
    /** The summary as JSON's kinds of value, in the order in which to show them. */
    public Map<String, Object> asMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("method", "kalman");
        map.put("noise", inputs.get(0).noise());
        map.put("resolution", resolution);
        map.put("misfit", misfit);
        map.put("uncertainty", uncertainty);
        map.put(
                "inputs",
                IntStream.range(0, inputs.size()).mapToObj(this::sensor).toList());
        map.put("warnings", warnings.stream().map(Summary::asMap).toList());
        return map;
    }

    private Map<String, Object> sensor(int index) {
        Map<String, Object> map = Summary.asMap(inputs.get(index));
        if (!offsets.isEmpty()) {
            map.put("offset", offsets.get(index));
        }
        return map;
    }
}
