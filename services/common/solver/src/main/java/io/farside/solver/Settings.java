package io.farside.solver;

import io.farside.solver.internal.modal.settings.ProblemKind;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.options.OptionReader;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A problem with its options, checked. Immutable; two settings are equal if they were written the same. */
public final class Settings {
    private final Setup setup;
    private final Map<String, String> options;

    private Settings(Setup setup, Map<String, String> options) {
        this.setup = setup;
        this.options = options;
    }

    /**
     * Checks a problem's options.
     *
     * @param problem backward-heat, wave or cauchy
     * @param options the flags of {@code farside solve} in camelCase, as text: "time" to "2ms", "insulated" to "true"
     * @throws InvalidInputException naming the option that is unknown, missing or wrong
     */
    public static Settings parse(String problem, Map<String, String> options) {
        return new Settings(
                Setup.parse(
                        OptionReader.oneOf("problem", problem, List.of(ProblemKind.values()), ProblemKind::key),
                        options),
                Collections.unmodifiableMap(new LinkedHashMap<>(options)));
    }

    /** Every problem, with the inputs and options that it takes. */
    public static List<ProblemInfo> problems() {
        return Arrays.stream(ProblemKind.values()).map(ProblemKind::info).toList();
    }

    public String problem() {
        return setup.kind().key();
    }

    /** The options as they were given. */
    public Map<String, String> options() {
        return options;
    }

    public List<String> requiredInputs() {
        return setup.requiredInputs();
    }

    public List<String> optionalInputs() {
        return Setup.OPTIONAL_INPUTS;
    }

    Setup setup() {
        return setup;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Settings settings
                && problem().equals(settings.problem())
                && options.equals(settings.options);
    }

    @Override
    public int hashCode() {
        return 31 * problem().hashCode() + options.hashCode();
    }
}
