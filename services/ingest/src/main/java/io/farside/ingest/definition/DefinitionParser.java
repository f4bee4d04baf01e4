package io.farside.ingest.definition;

import io.farside.events.Schema;
import io.farside.events.v1.StreamDefinition;
import io.farside.formats.definition.Definitions;
import io.farside.formats.field.ReadOptions;
import io.farside.ingest.sensor.Names;
import io.farside.ingest.sensor.Section;
import io.farside.ingest.sensor.SensorStream;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Needs;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Checks a stream definition, and separates the pipeline's own keys from the solver's. */
public final class DefinitionParser {
    private DefinitionParser() {}

    /** The definition, without the incarnation and revision that the registry gives it. */
    public static StreamDefinition parse(String name, Map<String, ?> keys) {
        Map<String, Object> flat = new LinkedHashMap<>(keys);
        boolean live = flat.keySet().removeAll(SensorDefinitions.KEYS);
        Object output = flat.remove("output");
        Object probes = flat.remove(ProbeDefinitions.KEY);
        Map<String, String> options = Definitions.options(flat);
        String problem = options.remove("problem");
        if (problem == null) {
            throw new InvalidInputException("The definition has no 'problem', such as \"problem\": \"backward-heat\".");
        }
        StreamDefinition.Builder definition = StreamDefinition.newBuilder()
                .setSchemaVersion(Schema.VERSION)
                .setName(Names.stream(name))
                .setProblem(problem)
                .setLearn(takeSwitch(options, "learn", true))
                .setSimulated(takeSwitch(options, "simulated", false))
                .setKeepResults(takeCount(options, "keepResults"))
                .setValueUnit(takeUnit(options, "valueUnit"));
        for (OptionInfo option : ReadOptions.options()) {
            String value = options.remove(option.name());
            if (value != null) {
                definition.putReadOptions(option.name(), value);
            }
        }
        // Parsed only to refuse a bad value now, and not with every frame.
        ReadOptions.parse(definition.getReadOptionsMap());
        Needs needs = Problems.needs(problem, options);
        definition.putAllOptions(options);
        if (probes != null) {
            definition.addAllProbes(ProbeDefinitions.parse(probes, Problems.named(problem)));
        }
        if (output != null) {
            Section outputs = new Section("output", output, "kafka", "mqtt");
            definition.getOutputsBuilder().setKafka(outputs.isOn("kafka")).setMqtt(outputs.isOn("mqtt"));
        }
        if (live) {
            definition.setLive(SensorDefinitions.parse(
                    needs instanceof Needs.Log log ? DepthSensors.completed(keys, log) : keys, needs));
            // Does now what the assembler will do, so that it cannot fail there.
            new SensorStream(definition.build()).zone();
        }
        return definition.build();
    }

    private static boolean takeSwitch(Map<String, String> options, String key, boolean absent) {
        String text = options.remove(key);
        if (text == null) {
            return absent;
        }
        if (!text.equals("true") && !text.equals("false")) {
            throw new InvalidInputException("'" + key + "' must be true or false, not '" + text + "'.");
        }
        return Boolean.parseBoolean(text);
    }

    private static String takeUnit(Map<String, String> options, String key) {
        String text = Objects.requireNonNullElse(options.remove(key), "").strip();
        if (!text.matches("[^\\p{Cc}\\p{Cs}]{0,16}")) {
            throw new InvalidInputException("'" + key + "' must be up to 16 characters on one line, such as K.");
        }
        return text;
    }

    private static int takeCount(Map<String, String> options, String key) {
        String text = options.remove(key);
        if (text == null) {
            return 0;
        }
        if (!text.matches("[1-9][0-9]{0,8}")) {
            throw new InvalidInputException("'" + key + "' must be a whole number from 1 to 999999999, not '" + text
                    + "'. Leave it out to keep all.");
        }
        return Integer.parseInt(text);
    }
}
