package io.farside.formats.definition;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A definition in JSON, with the comments and trailing commas that hand-written files have. */
final class JsonDefinition {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Definitions.MAX_DEPTH)
                    .build())
            .build();

    private JsonDefinition() {}

    static Map<String, Object> read(String text) {
        try (JsonParser parser = JSON.createParser(text)) {
            try {
                if (parser.nextToken() != JsonToken.START_OBJECT) {
                    throw refuse(parser, "a definition is an object of names and values");
                }
                Map<String, Object> definition = readObject(parser);
                if (parser.nextToken() != null) {
                    throw refuse(parser, "more follows the end of the definition");
                }
                return definition;
            } catch (JsonProcessingException e) {
                // Jackson goes on to advise the programmer, which is of no use to the file's author.
                String cause = e.getOriginalMessage()
                        .replaceFirst("(?s)( \\((start marker|for \\w+ starting)|: enable `|, from `).*", "");
                throw refuse(parser, cause.replaceAll("\\p{Cc}", "?"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, Object> readObject(JsonParser parser) throws IOException {
        Map<String, Object> entries = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String key = parser.currentName();
            if (parser.nextToken() != JsonToken.VALUE_NULL) {
                entries.put(key, readValue(parser));
            }
        }
        return entries;
    }

    private static Object readValue(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> readObject(parser);
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(readValue(parser));
                }
                yield items;
            }
            case VALUE_NULL -> throw refuse(parser, "a list cannot hold null");
            default -> parser.getText();
        };
    }

    private static InvalidInputException refuse(JsonParser parser, String cause) {
        return Definitions.refuse(parser.currentLocation().getLineNr(), cause);
    }
}
