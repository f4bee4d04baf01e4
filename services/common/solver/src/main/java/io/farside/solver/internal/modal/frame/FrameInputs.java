package io.farside.solver.internal.modal.frame;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.modal.screen.Samples;
import io.farside.solver.internal.modal.settings.ProblemKind;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.spectrum.Sampling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A frame's fields, checked against the problem and each other. */
public final class FrameInputs {
    private final Map<String, Field> fields;
    private final Map<String, Samples> samples = new HashMap<>();
    private final String primary;

    public FrameInputs(Setup setup, Map<String, Field> fields) {
        this.fields = fields;
        primary = setup.physics().primary();
        checkNames(setup);
        fields.forEach((name, field) -> Sampling.requireAlike(name, field.layout(), primary, layout()));
        fields.forEach(this::checkValues);
    }

    private void checkNames(Setup setup) {
        List<String> wanted = setup.requiredInputs();
        boolean cauchy = setup.kind() == ProblemKind.CAUCHY;
        for (String name : wanted) {
            if (!fields.containsKey(name)) {
                boolean gradient = name.equals(Option.GRADIENT.key());
                throw new InvalidInputException(setup.kind().key() + " needs the input " + name
                        + (gradient ? ", or else one of the settings insulated, decaying and convection." : "."));
            }
        }
        for (String name : fields.keySet()) {
            if (cauchy && name.equals(Option.GRADIENT.key()) && !wanted.contains(name)) {
                throw new InvalidInputException("Give only one of gradient, flux, insulated, decaying and convection.");
            }
            if (!wanted.contains(name) && !Setup.OPTIONAL_INPUTS.contains(name)) {
                throw new InvalidInputException("'" + name + "' is not an input of "
                        + setup.kind().key() + ", which takes " + String.join(" and ", wanted) + ".");
            }
        }
    }

    private void checkValues(String name, Field field) {
        double[] values = field.values();
        Samples surveyed = Samples.of(values);
        samples.put(name, surveyed);
        for (int i = 0; Double.isInfinite(surveyed.largest()) && i < values.length; i++) {
            if (Double.isInfinite(values[i])) {
                throw new InvalidInputException(
                        name + " is infinite at " + place(i) + ". Mark a missing sample as NaN.");
            }
        }
        if (surveyed.absent() == values.length) {
            throw new InvalidInputException(name + " has no values: every sample is missing.");
        }
    }

    /** The input sd, or empty if there is none. It is checked only where there are these readings. */
    public double[] deviations(double[] readings) {
        double[] deviations = has(Option.SD.key()) ? values(Option.SD.key()) : new double[0];
        for (int i = 0; i < deviations.length; i++) {
            if (!(deviations[i] > 0) && !Double.isNaN(readings[i])) {
                throw new InvalidInputException("sd must be greater than zero at every reading, but is "
                        + (Double.isNaN(deviations[i]) ? "missing" : deviations[i]) + " at "
                        + place(i)
                        + ".");
            }
        }
        return deviations;
    }

    private String place(int sample) {
        return Sampling.reading(Objects.requireNonNull(fields.get(primary)), sample);
    }

    public Layout layout() {
        return Objects.requireNonNull(fields.get(primary)).layout();
    }

    public boolean has(String name) {
        return fields.containsKey(name);
    }

    public Samples samples(String name) {
        return Objects.requireNonNull(samples.get(name));
    }

    public double[] values(String name) {
        return Objects.requireNonNull(fields.get(name)).values();
    }
}
