package io.farside.ingest.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamFileTest {
    private static final String WAVE =
            "{\"problem\": \"wave\", \"speed\": \"1\", \"time\": \"1\", \"spacing\": \"1\", \"edges\": \"insulated\"}";

    @Test
    void readsEachFileOfAMountedConfigMapOnce(@TempDir Path folder) throws IOException {
        Path version = Files.createDirectory(folder.resolve("..2025_03_01"));
        Files.createSymbolicLink(folder.resolve("..data"), version.getFileName());
        for (String name : new String[] {"b.v2.yml", "a.json", "c.yaml", "README.md"}) {
            Files.writeString(version.resolve(name), WAVE);
            Files.createSymbolicLink(folder.resolve(name), Path.of("..data", name));
        }

        assertThat(StreamFile.readAll(folder)).extracting(StreamFile::name).containsExactly("a", "b.v2", "c");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bad.yaml  | speed: 1          | no 'problem'",
                "bad.yaml  | problem: wavy     | wavy",
                "bad.json  | {\"problem\": }   | line 1",
                "b d.yaml  | problem: wave     | cannot name a stream"
            })
    void namesABadFileAndItsFault(String name, String content, String cause, @TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a.json"), WAVE);
        Files.writeString(folder.resolve(name), content);

        assertRefused(folder, folder.resolve(name).toString(), cause);
    }

    @Test
    void refusesTwoFilesForOneStream(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a.json"), WAVE);
        Files.writeString(folder.resolve("a.yaml"), WAVE);

        assertRefused(folder, "a.json", "a.yaml", "both define");
    }

    @Test
    void holdsAFileToTheSizeOfADefinition(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a.json"), WAVE + " ".repeat(1 << 20));

        assertRefused(folder, "a.json", "at most");
    }

    @Test
    void refusesAMissingFolder(@TempDir Path folder) {
        assertRefused(folder.resolve("absent"), "FARSIDE_STREAMS_DIRECTORY", "absent");
    }

    private static void assertRefused(Path folder, String... words) {
        assertThatThrownBy(() -> StreamFile.readAll(folder))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(words);
    }
}
