package io.farside.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.cli.console.Terminal;
import io.farside.formats.definition.Definitions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SidewaysCommandTest {
    private static final String WALL = "--sensor near@10mm --sensor far@20mm --diffusivity 12mm^2/s";

    @TempDir
    private Path folder;

    private record Run(int status, List<String> out, String err) {}

    private Run run(String arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        String[] words = ("solve " + arguments).replace("~", folder + "/").split(" ", -1);
        int status =
                Main.run(new Terminal(out, new PrintWriter(err, true)), words).code();
        return new Run(status, out.toString(UTF_8).lines().toList(), err.toString());
    }

    /** A steady fall of a degree in each millimetre, from 100 at the surface. */
    private void writeLog(String name, String nearUnit, String farUnit) throws IOException {
        Random random = new Random(1);
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(
                folder.resolve(name),
                IntStream.range(0, 60)
                        .mapToObj(row -> String.format(
                                Locale.ROOT,
                                "2025-03-01 12:00:%02d,%.3f,%s\n",
                                row,
                                80 + 0.01 * random.nextGaussian(),
                                row == 7 ? "" : 90 + 0.01 * random.nextGaussian()))
                        .collect(Collectors.joining("", "time,far (" + farUnit + "),near (" + nearUnit + ")\n", "")));
    }

    @ParameterizedTest
    @CsvSource({"°C, --quiet, 45000", "°F, --quiet, 25000", "inner, --temperature-unit=F, 25000"})
    void writesARowForEachOfTheLogsWithTheFluxInWatts(String unit, String flag, double flux) throws IOException {
        writeLog("log.csv", unit, unit);
        Run run = run("sideways-heat --log ~log.csv --conductivity 45 --summary ~summary.json " + flag + " " + WALL);
        assertThat(run.status()).isZero();
        assertThat(run.out()).hasSize(61).startsWith("time,value,sd,flux,flux_sd");
        String[] cells = run.out().get(31).split(",", -1);
        assertThat(cells[0]).isEqualTo("2025-03-01 12:00:30");
        assertThat(Double.parseDouble(cells[1])).isCloseTo(100, within(0.05));
        assertThat(Double.parseDouble(cells[3])).isCloseTo(flux, within(0.01 * flux));
        assertThat(Definitions.read(Files.readAllBytes(folder.resolve("summary.json")), "summary"))
                .containsKeys("noise", "resolution", "misfit")
                .containsEntry("warnings", List.of());
    }

    @Test
    void solvesAFolderUnderAStreamsDefinition() throws IOException {
        writeLog("logs/a.csv", "K", "K");
        writeLog("logs/b.dat", "K", "K");
        Files.writeString(
                folder.resolve("wall.yaml"),
                "problem: sideways-heat\nsensor: [near@10mm, far@20mm]\ndiffusivity: 12mm^2/s\ndelay: 5s\n");
        assertThat(run("--settings ~wall.yaml --log ~logs --out ~results").status())
                .isZero();
        assertThat(Files.readAllLines(folder.resolve("results/b.csv")))
                .hasSize(61)
                .startsWith("time,value,sd")
                .isEqualTo(Files.readAllLines(folder.resolve("results/a.csv")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --quiet                              | needs --log
            --log ~log.csv --sensor other@30mm   | its columns are
            --log ~log.csv --sensor NEAR@30mm    | name one column twice
            --log ~mixed.csv                     | must share a unit
            --log ~log.csv --out ~log.csv        | would overwrite the input
            --log ~log.csv --out ~result.npy     | name a .csv file
            """)
    void refusesBadInputWithItsCause(String arguments, String message) throws IOException {
        writeLog("log.csv", "°C", "deg C");
        writeLog("mixed.csv", "°C", "°F");
        Run run = run("sideways-heat " + arguments + " " + WALL);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message).hasLineCount(1);
    }
}
