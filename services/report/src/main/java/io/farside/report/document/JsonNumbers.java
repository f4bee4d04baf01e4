package io.farside.report.document;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;

/** Samples as JSON, which has no NaN: a place without a value is null. */
public final class JsonNumbers {
    private JsonNumbers() {}

    static ArrayNode exact(double[] values) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode(values.length);
        for (double value : values) {
            array.add(Double.isFinite(value) ? Double.valueOf(value) : null);
        }
        return array;
    }

    /** With about seven digits, which is enough to draw. */
    public static ArrayNode brief(double[] values) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode(values.length);
        for (double value : values) {
            array.add(Float.isFinite((float) value) ? Float.valueOf((float) value) : null);
        }
        return array;
    }
}
