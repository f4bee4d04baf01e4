package io.farside.ingest.sparkplug;

import io.farside.events.v1.SparkplugPayload;
import io.farside.events.v1.SparkplugPayload.Metric;
import io.farside.events.v1.SparkplugPayload.Property;
import io.farside.ingest.sensor.EpochUnit;
import io.farside.ingest.sensor.Payloads;
import io.farside.ingest.sensor.Quality;
import io.farside.ingest.sensor.Stamp;
import io.farside.ingest.sensor.Values;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The metrics of one node or device, which its birth declares and its data may then give by alias and without a type. */
final class Metrics {
    static final String SESSION = "bdSeq";

    private static final int INT8 = 1;
    private static final int INT16 = 2;
    private static final int INT32 = 3;
    private static final int INT64 = 4;

    /** Members repeat their template's name, so a long one would multiply a message's size. */
    private static final int LONGEST_NAME = 1000;

    /** There is a fault for each metric that could not be read. */
    record Content(List<Payloads.Entry> entries, List<String> faults) {}

    private final Map<Long, String> names = new HashMap<>();
    private final Map<String, Integer> types = new HashMap<>();

    static Stamp stamp(long millis) {
        return new Stamp.Counted(BigDecimal.valueOf(millis), EpochUnit.MS, unit -> "Sparkplug counts in milliseconds");
    }

    /** A birth also declares them. */
    Content read(SparkplugPayload payload, boolean birth) {
        Content content = new Content(new ArrayList<>(), new ArrayList<>());
        Metric message =
                Metric.newBuilder().setTimestamp(payload.getTimestamp()).build();
        payload.getMetricsList().forEach(metric -> add(metric, message, birth, content));
        return content;
    }

    /** {@code outer} has the name, time and quality of the template or message that holds the metric. */
    private void add(Metric metric, Metric outer, boolean birth, Content content) {
        String name = !metric.getName().isEmpty()
                ? outer.getName() + metric.getName()
                : metric.hasAlias() ? names.getOrDefault(metric.getAlias(), "") : "";
        if (name.isEmpty() || name.length() > LONGEST_NAME) {
            content.faults()
                    .add(
                            !name.isEmpty() || !metric.hasAlias()
                                    ? "a metric has no usable name"
                                    : "no birth has been seen that names the alias "
                                            + Long.toUnsignedString(metric.getAlias()));
            return;
        }
        if (birth) {
            declare(name, metric);
        }
        boolean historical = metric.getIsHistorical() || outer.getIsHistorical();
        // In a birth, a metric may be dated by its last change, but it is the value of the present.
        long time = metric.getTimestamp() == 0 || (birth && !historical)
                ? Math.max(metric.getTimestamp(), outer.getTimestamp())
                : metric.getTimestamp();
        Metric flagged = badFlag(metric).isEmpty() ? outer : metric;
        int type = metric.getDatatype() != 0 ? metric.getDatatype() : types.getOrDefault(name, 0);
        if (metric.getIsHistorical() && metric.getTimestamp() == 0 && !outer.getIsHistorical()) {
            content.faults().add("the historical metric " + Excerpt.setting(name) + " has no time");
        } else if (metric.hasTemplateValue()) {
            Metric template = Metric.newBuilder()
                    .setName(name + "/")
                    .setTimestamp(time)
                    .setIsHistorical(historical)
                    .setProperties(flagged.getProperties())
                    .build();
            if (!metric.getTemplateValue().getIsDefinition()) {
                metric.getTemplateValue().getMetricsList().forEach(member -> add(member, template, birth, content));
            }
        } else if (type == 0 && (metric.hasIntValue() || metric.hasLongValue()) && !name.equals(SESSION)) {
            content.faults().add("no birth has been seen that says whether " + Excerpt.setting(name) + " has a sign");
        } else if (!name.equals(SESSION) && !name.startsWith("Node Control/") && !name.startsWith("Device Control/")) {
            Stamp stamp = time == 0 ? Stamp.ON_ARRIVAL : stamp(time);
            double value = metric.getIsNull() ? Double.NaN : value(metric, type);
            content.entries().add(new Payloads.Entry("", List.of(name), stamp, value, "", badFlag(flagged)));
        }
    }

    private void declare(String name, Metric metric) {
        types.put(name, metric.getDatatype());
        if (metric.hasAlias()) {
            // An alias that two metrics have, as when a library writes 0 for none, names neither.
            names.put(
                    metric.getAlias(),
                    names.getOrDefault(metric.getAlias(), name).equals(name) ? name : "");
        }
    }

    /** Every integer travels as unsigned, with or without its sign extended. */
    private static double value(Metric metric, int type) {
        long bits = metric.hasIntValue() ? Integer.toUnsignedLong(metric.getIntValue()) : metric.getLongValue();
        return switch (metric.getValueCase()) {
            case INT_VALUE, LONG_VALUE ->
                switch (type) {
                    case INT8 -> (byte) bits;
                    case INT16 -> (short) bits;
                    case INT32 -> (int) bits;
                    case INT64 -> (double) bits;
                    default -> Double.parseDouble(Long.toUnsignedString(bits));
                };
            // By its digits, so that a float of -999.9 is that error code.
            case FLOAT_VALUE -> Double.parseDouble(Float.toString(metric.getFloatValue()));
            case DOUBLE_VALUE -> metric.getDoubleValue();
            case STRING_VALUE -> Values.parse(metric.getStringValue()).orElse(Double.NaN);
            default -> Double.NaN;
        };
    }

    private static String badFlag(Metric metric) {
        int index = metric.getProperties().getKeysList().indexOf("Quality");
        if (index < 0 || index >= metric.getProperties().getValuesCount()) {
            return "";
        }
        Property flag = metric.getProperties().getValues(index);
        if (flag.hasStringValue()) {
            return Quality.of(flag.getStringValue(), List.of()) == Quality.BAD ? flag.getStringValue() : "";
        }
        long code = flag.hasIntValue() ? flag.getIntValue() : flag.getLongValue();
        return flag.getIsNull() || Quality.isGoodCode((double) code) ? "" : Long.toString(code);
    }
}
