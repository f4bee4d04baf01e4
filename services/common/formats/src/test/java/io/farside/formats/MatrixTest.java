package io.farside.formats;

import static io.farside.formats.Texts.assertRefused;
import static io.farside.formats.Texts.csv;
import static io.farside.formats.Texts.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixTest {
    private static final String CLEAN = "1021.5,-2.25,3.0\n4.0,0.125,6.0\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1021.5,-2.25,3\r4,.125,6.",
                "1021.5, -2.25, 3,\r\r\n4, 1.25E-1, +6,\r\r\n,,,\r\r\n",
                "1021,5;-2,25;3;\n\n4;0,125;6;\n",
                "1.021,5;−2,25;3\n4;0,125;6\n",
                "1\u00A0021,5\t-2,25\t3\n4\t0,125\t6\n",
                "\"1,021.5\",\"-2.25\",\"3\"\n\"4\",\"0.125\",\"6\"\n",
                "\"1021,5\",\"-2,25\",3\n4,\"0,125\",6\n",
                "  1021.5   -2.25  3\n  4.0D+00  0.125  6\n",
                "1021,5 -2,25 3\n4 0,125 6\n",
                "1021.5|-2.25|３\n4|0.125|6\n",
                "Scan along x of the 3\" pipe\n\n1021.5 -2.25 3\n4 0.125 6\n",
                "sep=;\nOven 3;;\nEmissivity;0,95;\n1021,5;-2,25;3\n4;0,125;6\n",
                "# 2 x 3 pixels\n```csv\n1021.5,-2.25,3\n4,0.125,6\n```\n",
                "V1,V2,V3\n1021.5,-2.25,3\n4,0.125,6\n",
                ",0,1,2\n0,1021.5,-2.25,3\n1,4,0.125,6\n"
            })
    void everySpellingGivesTheCleanMatrix(String text) throws IOException {
        assertThat(csv(read(text))).isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "windows-1252", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM"})
    void everyEncodingGivesTheCleanMatrix(String encoding) throws IOException {
        assertThat(csv(read(("Température en °C\n" + CLEAN).getBytes(Charset.forName(encoding)))))
                .isEqualTo(CLEAN);
    }

    @Test
    void oneRowOrColumnIsOneDimensionalAndKeepsItsDirection() throws IOException {
        for (String text : List.of("1.5,2.5,4.0\n", "1.5\n2.5\n4.0\n")) {
            assertThat(read(text).field().layout()).isEqualTo(Layout.Grid.ofShape(3));
            assertThat(csv(read(text))).isEqualTo(text);
        }
        assertThat(read("100 200 300\n400 500 600\n").field().layout()).isEqualTo(Layout.Grid.ofShape(2, 3));
    }

    @Test
    void blankAndNanCellsAreMissing() throws IOException {
        assertThat(csv(read("#N/A,2.5,\nnan,,6\n"))).isEqualTo("NaN,2.5,NaN\nNaN,NaN,6.0\n");
        assertThat(csv(read(",2.5,3\n4,1,6\n1,2,3\n"))).startsWith("NaN,2.5,3.0\n");
        assertThat(csv(read("1.5\n\"\"\n2\n"))).isEqualTo("1.5\nNaN\n2.0\n");
    }

    @Test
    void raggedRowsAreNamed() {
        assertRefused("title\n1,2,3\n4,5\n6,7,8\n", "line 3 has 2 cells", "have 3");
        assertRefused("1,2,3,\n4,5,\n6,7,8,\n", "line 2 has 2 cells");
        assertRefused("1,2,3\n4,5,6,7\n6,7,8\n", "line 2 has 4 cells");
        assertRefused("1,2\n4,5,6\n6,7,8\n", "line 1 has 2 cells", "--skip-lines 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"about 1.5", "#DIV/0!", "inf", "(1.5)", "1.5-", "10²", "0x10", "1.5f", "1e999"})
    void aDamagedCellIsNeverTakenForATitleOrANumber(String cell) {
        assertRefused(cell + ",2.5,3\n4,5,6\n7,8,9\n", "line 1, column 1", cell);
        assertRefused("1,2.5,3\n4," + cell + ",6\n7,8,9\n", "line 2, column 2", cell);
        assertRefused(cell + "\n2.5\n3.5\n4.5\n", "line 1, column 1");
    }

    @Test
    void anAmbiguousCommaIsSettledByTheFlag() {
        assertRefused("1,5\n2,25\n", "line 1", "--decimal");
        assertThat(read("1,5\n2,25\n", "decimal", "comma").field().values()).containsExactly(1.5, 2.25);
        assertThat(read("1,5\n2,25\n", "decimal", "point").field().values()).containsExactly(1, 5, 2, 25);
        assertRefused("1,234\t987\n5\t6\n", "1,234", "--decimal");
        assertThat(read("21,125;22,250\n").field().values()).containsExactly(21.125, 22.25);
        assertRefused("1.5;2\n3;4,25\n", "line 2, column 2", "decimal point");
    }

    @Test
    void aBlankRowThatMayBeSamplesIsNotDroppedSilently() throws IOException {
        assertRefused("1.5\n\n2.5\n", "line 2", "--blank-rows");
        assertThat(csv(read("1.5\n\n2.5\n", "blankRows", "missing"))).isEqualTo("1.5\nNaN\n2.5\n");
        assertThat(csv(read("1.5\n\n2.5\n", "blankRows", "skip"))).isEqualTo("1.5\n2.5\n");
        assertThat(read("\n1.5\n2.5\n").notes()).singleElement().asString().contains("line 1");
        assertThat(csv(read(",\n1.5,2\n,\n", "blankRows", "missing"))).isEqualTo("NaN,NaN\n1.5,2.0\nNaN,NaN\n");
        assertThat(read("1.5,2\n,\n2.5,3\n").notes()).singleElement().asString().contains("line 2");
    }

    @Test
    void labelsAndCoordinatesAreNotTakenForSamples() throws IOException {
        assertRefused("angle,radius,gravity\n1.5,2,3\n4,5,6\n", "line 1", "no x column");
        assertRefused("0,0,1.5\n1,0,2\n2,0,7\n0,1,3\n1,1,4\n2,1,1\n", "x,y,value", "--labels none");
        assertRefused("0,1,2,3\n1.5,7,3,4\n", "--labels columns");
        assertRefused(",0.1,0.2,0.3\n0.5,7,8,1\n1.0,9,3,1\n", "--labels both");
        assertThat(csv(read(",0.1,0.2\n0.5,7,8\n1.0,9,3\n", "labels", "both"))).isEqualTo("7.0,8.0\n9.0,3.0\n");
        assertThat(csv(read("y/x,0.1,0.2\n0.5,7,8\n1.0,9,3\n", "labels", "both")))
                .isEqualTo("7.0,8.0\n9.0,3.0\n");
        assertThat(csv(read("Frame 1,7,8\n,9,3\n", "labels", "rows"))).isEqualTo("7.0,8.0\n9.0,3.0\n");
    }

    @Test
    void filesWithoutAFieldSayWhatTheyAre() {
        assertRefused("", "empty");
        assertRefused("NaN,NaN\n", "no values");
        assertRefused("hello\n", "no data");
        assertRefused("ncols 2\nnrows 1\nNODATA_value -9999\n1 -9999\n", "ESRI ASCII");
    }

    @Property(tries = 200, seed = "1")
    void whatIsWrittenReadsBackExactly(
            @ForAll @IntRange(min = 2, max = 9) int rows,
            @ForAll @IntRange(min = 2, max = 9) int columns,
            @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        double[] values = random.doubles((long) rows * columns)
                .map(value -> (value - 0.5) * Math.pow(10, random.nextInt(60) - 30))
                .toArray();
        Field field = Field.ofShape(values, rows, columns);
        Field back = read(csv(field, Texts.STANDARD)).field();
        assertThat(back.layout()).isEqualTo(field.layout());
        assertThat(back.values()).containsExactly(values);
    }

    @Property(tries = 3000, seed = "2")
    void anyTextIsReadOrRefusedWithItsName(@ForAll long seed) {
        List<String> pieces = List.of(
                "x", "y", "z", "v", ",", ",", ",", ";", "\t", " ", "\n", "\n", "\n", "\"", "#", "1", "2", "0.5",
                "1e308", "-", "NaN", "x,y,v\n", "x,v\n", "1,2\n", "1,2,3\n", "x_index", "-1e308", "1e-320");
        Random random = new Random(seed);
        String text = random.ints(random.nextInt(14), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining());
        String labels = List.of("auto", "auto", "rows", "both").get(random.nextInt(4));
        try {
            assertThat(read(text, "labels", labels).field().values()).isNotEmpty();
        } catch (InvalidInputException refusal) {
            assertThat(refusal).hasMessageStartingWith("in.csv: ");
        }
    }
}
