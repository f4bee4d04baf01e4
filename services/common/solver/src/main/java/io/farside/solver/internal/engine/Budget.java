package io.farside.solver.internal.engine;

import io.farside.solver.internal.options.Constant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Where a result's uncertainty comes from.
 *
 * @param constants after the data has refined them
 * @param shares in the result's units; their squares add up to about that of its uncertainty
 * @param fluxShares the same for a heat flux that comes with the result
 * @param exact the constants that the band takes as exact, only because no doubt was stated
 * @param typical the uncertainty if those had typical doubts; only for a frame that is solved on its own
 */
public record Budget(
        List<Known> constants,
        List<Share> shares,
        List<Share> fluxShares,
        List<String> exact,
        Optional<Double> typical) {
    /** That of a result from release 0.1.0, or of one that has no values yet. */
    public static final Budget NONE = new Budget(List.of(), List.of(), List.of(), List.of(), Optional.empty());

    private static final double DOUBTS_MATTER = Math.sqrt(2); // They would then be the larger part

    /** A constant, and the others that the data cannot tell it apart from. */
    public record Known(String name, double value, double sd, boolean refined, List<String> confounded) {
        Map<String, Object> asMap() {
            Map<String, Object> map = new LinkedHashMap<>();
            map.put("name", name);
            map.put("value", value);
            map.put("sd", sd);
            if (refined) {
                map.put("refined", true);
            }
            if (!confounded.isEmpty()) {
                map.put("confoundedWith", confounded);
            }
            return map;
        }
    }

    /** A source, its root mean square effect, and what would make that smaller. */
    public record Share(String source, double uncertainty, String advice) {
        public static Share of(Constant constant, double uncertainty) {
            return new Share(constant.name(), uncertainty, constant.kind().advice());
        }

        public static Share noise(double uncertainty) {
            return new Share("noise", uncertainty, "Use quieter sensors, or take more readings.");
        }

        public static Share lostDetail(double uncertainty) {
            return new Share(
                    "lost-detail",
                    uncertainty,
                    "Measure nearer or sooner, or with less noise: the finest detail did not reach the sensors.");
        }

        public static Share lostSensor(double uncertainty) {
            return new Share("lost-sensor", uncertainty, "Mend or replace the sensor that is nearest the surface.");
        }

        public static Share modelError(double uncertainty) {
            return new Share(
                    "model-error",
                    uncertainty,
                    "Check the description of the rig: no result fits the readings as well as their noise allows.");
        }
    }

    public Budget {
        shares = largestFirst(shares);
        fluxShares = largestFirst(fluxShares);
    }

    private static List<Share> largestFirst(List<Share> shares) {
        return shares.stream()
                .sorted(Comparator.comparingDouble(Share::uncertainty).reversed())
                .toList();
    }

    public static List<String> exactAmong(List<Constant> constants) {
        return constants.stream()
                .filter(constant -> constant.unstated() > 0)
                .map(Constant::name)
                .toList();
    }

    /** What to measure better. */
    public Optional<String> advice() {
        double own = Math.sqrt(shares.stream()
                .mapToDouble(share -> Math.pow(share.uncertainty(), 2))
                .sum());
        String opening = !exact.isEmpty() && typical.orElse(Double.POSITIVE_INFINITY) > DOUBTS_MATTER * own
                ? "First state the doubts of the constants, which the band leaves out. Its largest part is now from "
                : "The largest part of the doubt is from ";
        return shares.stream().findFirst().map(most -> opening + most.source() + ". " + most.advice());
    }

    /** A summary with this budget's keys added. */
    Map<String, Object> addedTo(Map<String, Object> summary) {
        Map<String, Object> map = new LinkedHashMap<>(summary);
        advice().ifPresent(advice -> {
            map.put("constants", constants.stream().map(Known::asMap).toList());
            map.put("budget", asMaps(shares));
            if (!fluxShares.isEmpty()) {
                map.put("fluxBudget", asMaps(fluxShares));
            }
            map.put("advice", advice);
            map.put("takenAsExact", exact);
            typical.ifPresent(uncertainty -> map.put("typicalUncertainty", uncertainty));
        });
        return map;
    }

    private static List<TreeMap<String, Object>> asMaps(List<Share> shares) {
        return shares.stream()
                .map(share -> new TreeMap<String, Object>(
                        Map.of("source", share.source(), "uncertainty", share.uncertainty())))
                .toList();
    }
}
