package io.farside.solver;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a result was reached, and how far to trust it.
 *
 * @param prior what the field was taken to be like: uniform, or else what prevailed in its place
 * @param cutoff n*, in rad/m
 * @param steps k*
 * @param smoothing the h of S_h, in metres; 0 where no mode was dropped
 * @param resolution the width of the smallest feature that the result can show, in metres
 * @param misfit the root mean square of the data that the result leaves unexplained
 * @param uncertainty the root mean square error to expect, in the result's units
 * @param errorBound the a priori bound on that error, where the a priori cut-off was used
 * @param frames how many frames of a steady scene were combined
 * @param inputs the one that carries the hidden field first
 */
public record Summary(
        String method,
        String prior,
        double cutoff,
        long steps,
        double smoothing,
        double resolution,
        double misfit,
        double uncertainty,
        @Nullable Double errorBound,
        int frames,
        List<InputSummary> inputs,
        List<Warning> warnings) {

    /** Of a result that took the field as equally rough everywhere. */
    public Summary(
            String method,
            double cutoff,
            long steps,
            double smoothing,
            double resolution,
            double misfit,
            double uncertainty,
            @Nullable Double errorBound,
            int frames,
            List<InputSummary> inputs,
            List<Warning> warnings) {
        this(
                method,
                "uniform",
                cutoff,
                steps,
                smoothing,
                resolution,
                misfit,
                uncertainty,
                errorBound,
                frames,
                inputs,
                warnings);
    }

    /** The noise of the input that carries the hidden field. */
    public double noise() {
        return inputs.get(0).noise();
    }

    /** The summary as JSON's kinds of value, in the order in which to show them. */
    public Map<String, Object> asMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("method", method);
        map.put("prior", prior);
        map.put("cutoff", cutoff);
        map.put("steps", steps);
        map.put("smoothing", smoothing);
        map.put("noise", noise());
        map.put("resolution", resolution);
        map.put("misfit", misfit);
        map.put("uncertainty", uncertainty);
        if (errorBound != null) {
            map.put("errorBound", errorBound);
        }
        map.put("frames", frames);
        map.put("inputs", inputs.stream().map(Summary::asMap).toList());
        map.put("warnings", warnings.stream().map(Summary::asMap).toList());
        return map;
    }

    static Map<String, Object> asMap(InputSummary input) {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("name", input.name());
        map.put("noise", input.noise());
        map.put("noiseKind", input.noiseKind());
        map.put("missing", input.missing());
        map.put("dropped", input.dropped());
        return map;
    }

    static Map<String, Object> asMap(Warning warning) {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("code", warning.code());
        map.put("message", warning.message());
        return map;
    }
}
