package io.farside.solver.internal.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.farside.solver.InvalidInputException;
import io.farside.solver.ProblemInfo;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstantReaderTest {
    private static Constant read(Option option, Doubt kind, String text, String doubt) {
        ProblemInfo problem = new ProblemInfo("test", "", List.of(), List.of(option.info(), Option.DOUBT.info()));
        ConstantReader reader =
                new ConstantReader(new OptionReader(problem, Map.of(option.key(), text, "doubt", doubt), 30), Map.of());
        if (option == Option.AMBIENT) {
            reader.ambient("");
        } else {
            reader.required(option, kind);
        }
        return reader.all().get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DIFFUSIVITY  | MATERIAL | 9mm^2/s+-30%         | none    | 9e-6  | 2.7e-6
            DIFFUSIVITY  | MATERIAL | 9 mm²/s ± 1 mm²/s    | none    | 9e-6  | 1e-6
            DIFFUSIVITY  | MATERIAL | 9e-6+/-1e-6          | none    | 9e-6  | 1e-6
            DIFFUSIVITY  | MATERIAL | 9e-6                 | none    | 9e-6  | 0
            DIFFUSIVITY  | MATERIAL | 9e-6                 | typical | 9e-6  | 9e-7
            DIFFUSIVITY  | MATERIAL | 9e-6+-0              | Typical | 9e-6  | 0
            THICKNESS    | SIZE     | 6cm+-2mm             | typical | 0.06  | 0.002
            CONVECTION   | COOLING  | 10 +- 20 %           | none    | 10    | 2
            AMBIENT      | AMBIENT  | 20C+-3               | none    | 20    | 3
            AMBIENT      | AMBIENT  | -5+-2K               | none    | -5    | 2
            AMBIENT      | AMBIENT  | 68F+-5K              | none    | 68    | 9
            AMBIENT      | AMBIENT  | 68°F                 | typical | 68    | 3.6
            """)
    void readsAValueAndItsDoubt(Option option, Doubt kind, String text, String doubt, double value, double sd) {
        Constant constant = read(option, kind, text, doubt);

        assertThat(constant.value()).isEqualTo(value);
        assertThat(constant.sd()).isCloseTo(sd, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            60mm+-2       | none  | out of all proportion
            60+-2mm       | none  | out of all proportion
            60mm+-        | none  | The doubt of thickness must be a length
            60mm+-2s      | none  | The doubt of thickness must be a length
            60mm+--5%     | none  | must not be negative
            60mm+-1mm+-1% | none  | cannot carry a doubt
            60mm+-2,5%    | none  | Write decimals with a point
            60mm          | usual | doubt must be one of none, typical
            """)
    void refusesWhatCouldBeMisread(String text, String doubt, String message) {
        assertThatThrownBy(() -> read(Option.THICKNESS, Doubt.SIZE, text, doubt))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }
}
