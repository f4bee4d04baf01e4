package io.farside.solver.internal.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.ProblemInfo;
import io.farside.solver.internal.Problems;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OptionsTest {
    private static OptionReader reader(String problem, Map<String, String> options) {
        return new OptionReader(Problems.named(problem).info(), options, 20);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        LENGTH | 25mm | 0.025
        LENGTH | −2.5e1 µm | -25e-6
        LENGTH | 3ft | 0.9144
        TIME | 1.5min | 90
        RATE | 0.02 | 0.02
        RATE | 0.02/s | 0.02
        RATE | 3 1/min | 0.05
        RATE | 7.2 h^-1 | 0.002
        SPEED | 36km/h | 10
        DIFFUSIVITY | 12mm²/s | 12e-6
        DIFFUSIVITY | 1 cm**2 * s^-1 | 1e-4
        WAVENUMBER | 3rad/mm | 3000
        CONDUCTIVITY | 45 W/m/K | 45
        CONDUCTIVITY | 45W/(m·K) | 45
        CONDUCTIVITY | 45 W/mK | 45
        """)
    void aQuantityIsTheVeryDoubleThatSiGives(Dimension dimension, String text, double expected) {
        assertThat(dimension.parse("it", text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        LENGTH | 2s | must be a length
        LENGTH | 2Mm | unit 'Mm' is not known
        LENGTH | 2,5mm | Write decimals with a point
        LENGTH | 1e999 | too large
        NUMBER | 2rad | a plain number
        NUMBER | NaN | a plain number
        RATE | 2s | a rate
        CONDUCTIVITY | 45 W/m2/K | in W/m/K
        """)
    void anythingElseIsRefusedByName(Dimension dimension, String text, String cause) {
        assertThatThrownBy(() -> dimension.parse("depth", text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("depth ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @EnumSource(Unit.class)
    void filesAndOptionsAgreeOnEveryUnit(Unit unit) {
        assertThat(Unit.ofSymbol(unit.symbol())).contains(unit);
        Stream.of(Dimension.LENGTH, Dimension.TIME)
                .filter(unit::measures)
                .forEach(dimension -> assertThat(
                                Unit.named(dimension, unit.symbol().toUpperCase(Locale.ROOT)))
                        .contains(unit));
    }

    @Test
    void aSurveyFootIs1200Over3937Metres() {
        assertThat(Unit.SURVEY_FOOT.size().doubleValue()).isEqualTo(1200.0 / 3937);
    }

    @ParameterizedTest
    @CsvSource({
        "cauchy, 68F, C, 20",
        "cauchy, 20 °C, °f, 68",
        "cauchy, 293.15K, '', 293.15",
        "sideways-heat, 20degC, K, 293.15",
        "sideways-heat, 20, F, 20"
    })
    void everyProblemReadsTemperaturesOntoTheDatasScale(String problem, String ambient, String scale, double expected) {
        assertThat(new ConstantReader(reader(problem, Map.of("ambient", ambient, "temperatureUnit", scale)), Map.of())
                        .ambient("it"))
                .isCloseTo(expected, within(1e-12));
    }

    @Test
    void aRefusalNamesTheOptionAndWhatThereIs() {
        assertThatThrownBy(() -> reader("wave", Map.of("sp\need", "1")))
                .hasMessageStartingWith("'sp?eed' is not a setting of wave. Its settings are speed, time,");
        assertThatThrownBy(() -> reader("sideways-heat", Map.of("log", "a.csv")))
                .hasMessageContaining("log is data");
        assertThatThrownBy(() -> new ConstantReader(reader("sideways-heat", Map.of()), Map.of())
                        .required(Option.DIFFUSIVITY, Doubt.MATERIAL))
                .hasMessage("sideways-heat needs diffusivity. The diffusivity, such as 12mm^2/s.");
        assertThatThrownBy(() -> new ConstantReader(reader("wave", Map.of("time", "1e21")), Map.of())
                        .required(Option.TIME, Doubt.MATERIAL))
                .hasMessageContaining("between 1e-20 and 1e20");
        assertThatThrownBy(() -> reader("wave", Map.of("samples", "Edges")).choice(Option.SAMPLES, "cells", "nodes"))
                .hasMessage("samples must be one of cells, nodes, but is 'Edges'.");
    }

    @Test
    void everyProblemTakesItsOptionsFromTheTableAndNoneIsUnused() {
        Set<String> offered = ProblemInfo.all().stream()
                .flatMap(problem -> Stream.concat(problem.inputs().stream(), problem.options().stream()))
                .map(OptionInfo::name)
                .collect(Collectors.toSet());
        assertThat(offered)
                .containsExactlyInAnyOrderElementsOf(Stream.of(Option.values())
                        .filter(option -> option != Option.DELAY)
                        .map(Option::key)
                        .toList());
    }
}
