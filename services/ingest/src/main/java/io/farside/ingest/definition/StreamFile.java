package io.farside.ingest.definition;

import io.farside.formats.definition.Definitions;
import io.farside.runtime.http.HttpProblem;
import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** A checked stream definition from a file that is named after its stream. */
record StreamFile(Path path, String name, Map<String, Object> keys) {
    private static final Logger LOG = Logger.getLogger(StreamFile.class);
    private static final Pattern FILE_NAME = Pattern.compile("(?i)(.+)\\.(ya?ml|json)");

    /** The definitions in a folder, in the order of their file names. One bad file refuses them all. */
    static List<StreamFile> readAll(Path folder) {
        Map<String, StreamFile> byName = new LinkedHashMap<>();
        for (Path path : visibleEntries(folder)) {
            Matcher fileName = FILE_NAME.matcher(path.getFileName().toString());
            if (!fileName.matches()) {
                LOG.warnf("Skipped %s: a stream's file is named NAME.yaml, NAME.yml or NAME.json.", path);
                continue;
            }
            StreamFile file = read(path, fileName.group(1));
            StreamFile rival = byName.put(file.name(), file);
            if (rival != null) {
                throw new InvalidInputException(
                        rival.path() + " and " + path + " both define the stream '" + file.name() + "'.");
            }
        }
        return List.copyOf(byName.values());
    }

    /** A mounted ConfigMap holds each file a second time, in hidden folders such as {@code ..data}. */
    private static List<Path> visibleEntries(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> !entry.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InvalidInputException("FARSIDE_STREAMS_DIRECTORY must name a folder that can be read: " + e, e);
        }
    }

    private static StreamFile read(Path path, String name) {
        Map<String, Object> keys = Definitions.read(content(path), path.toString());
        try {
            DefinitionParser.parse(name, keys);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(path + ": " + e.getMessage(), e);
        }
        return new StreamFile(path, name, keys);
    }

    private static byte[] content(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            return DefinitionParser.readBounded(in);
        } catch (HttpProblem tooLarge) {
            throw new InvalidInputException(path + ": " + tooLarge.getMessage(), tooLarge);
        } catch (IOException e) {
            throw new InvalidInputException(path + " cannot be read: " + e, e);
        }
    }
}
