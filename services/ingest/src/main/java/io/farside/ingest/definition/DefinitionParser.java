package io.farside.ingest.definition;

import io.farside.events.Schema;
import io.farside.events.v1.StreamDefinition;
import io.farside.formats.definition.Definitions;
import io.farside.formats.field.ReadOptions;
import io.farside.ingest.sensor.Durations;
import io.farside.ingest.sensor.SensorStream;
import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.service.Limit;
import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Needs;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.ConfigProvider;

/** Checks a stream definition, and separates the pipeline's own keys from the solver's. */
public final class DefinitionParser {
    private DefinitionParser() {}

    /** Reads a definition, whose length a chunked request does not declare. */
    public static byte[] readBounded(InputStream body) throws IOException {
        int most = Limit.DEFINITION_BYTES.in(ConfigProvider.getConfig());
        byte[] content = body.readNBytes(most + 1);
        if (content.length > most) {
            throw new HttpProblem(
                    Response.Status.REQUEST_ENTITY_TOO_LARGE,
                    "A definition can have at most " + most + " bytes (" + Limit.DEFINITION_BYTES.variable() + ").");
        }
        return content;
    }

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
                .setName(checkedName(name))
                .setProblem(problem)
                .setLearn(takeSwitch(options, "learn", true))
                .setSimulated(takeSwitch(options, "simulated", false))
                .setKeepResults(takeCount(options, "keepResults"))
                .setSilentAfterNanos(takeSilence(options, "silentAfter"))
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
            definition.setLive(SensorDefinitions.parse(keys, needs));
            // Does now what the assembler will do, so that it cannot fail there.
            SensorStream.of(definition.build()).zone();
        }
        return definition.build();
    }

    /** A name appears in URLs, so it keeps to characters that need no escaping. */
    private static String checkedName(String name) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
            throw new InvalidInputException(
                    "'" + name
                            + "' cannot name a stream: use up to 64 letters, digits, '.', '_' or '-', starting with a letter or digit.");
        }
        return name;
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

    private static long takeSilence(Map<String, String> options, String key) {
        String text = options.remove(key);
        if (text == null) {
            return 0;
        }
        long nanos = Durations.nanos("'" + key + "'", text);
        // Report looks for silent streams once a second.
        if (nanos < TimeUnit.SECONDS.toNanos(1)) {
            throw new InvalidInputException("'" + key + "' must be at least 1s, not '" + text + "'.");
        }
        return nanos;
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
