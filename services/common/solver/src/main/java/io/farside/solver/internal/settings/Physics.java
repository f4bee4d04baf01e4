package io.farside.solver.internal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.problem.BackwardHeat;
import io.farside.solver.internal.problem.Cauchy;
import io.farside.solver.internal.problem.Problem;
import io.farside.solver.internal.problem.Wave;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * The problem that the options describe.
 *
 * @param inputs the names of the measured fields, as users list them
 * @param primary the one that the hidden field reaches through the gain
 * @param reach how far sideways the hidden field makes itself felt, in metres
 * @param onBody gives the problem on a body with this lowest wavenumber
 */
public record Physics(List<String> inputs, String primary, double reach, DoubleFunction<Problem> onBody) {
    static Physics parse(ProblemKind kind, Given given) {
        return switch (kind) {
            case BACKWARD_HEAT -> heat(given);
            case WAVE -> wave(given);
            case CAUCHY -> cauchy(given);
        };
    }

    private static Physics heat(Given given) {
        double diffusivity = given.required(Option.DIFFUSIVITY, Dimension.DIFFUSIVITY);
        double time = given.required(Option.TIME, Dimension.TIME);
        Optional<Double> gamma = given.positive(Option.GAMMA, Dimension.NUMBER);
        return new Physics(
                List.of(Option.LATER.key()),
                Option.LATER.key(),
                4 * Math.sqrt(2 * diffusivity * time),
                lowest -> gamma.isPresent()
                        ? BackwardHeat.withGamma(diffusivity, time, lowest, gamma.get())
                        : BackwardHeat.withDefaultGamma(diffusivity, time, lowest));
    }

    private static Physics wave(Given given) {
        Wave wave =
                new Wave(given.required(Option.SPEED, Dimension.SPEED), given.required(Option.TIME, Dimension.TIME));
        return new Physics(
                List.of(Option.FIRST.key(), Option.SECOND.key()),
                Option.SECOND.key(),
                wave.speed() * wave.time(),
                lowest -> wave);
    }

    private static Physics cauchy(Given given) {
        boolean insulated = given.flag(Option.INSULATED);
        boolean decaying = given.flag(Option.DECAYING);
        if (insulated && decaying) {
            throw new InvalidInputException("insulated and decaying each state the gradient. Give only one.");
        }
        Cauchy cauchy = new Cauchy(
                given.required(Option.DEPTH, Dimension.LENGTH),
                decaying,
                given.choice(Option.WANT, "value", "gradient").equals("value"));
        List<String> inputs = insulated || decaying
                ? List.of(Option.VALUE.key())
                : List.of(Option.VALUE.key(), Option.GRADIENT.key());
        // A potential's influence falls off as a power of distance; a wall's, exponentially.
        return new Physics(inputs, Option.VALUE.key(), (decaying ? 50 : 5) * cauchy.depth(), lowest -> cauchy);
    }

    public Optional<String> auxiliary() {
        return inputs.stream().filter(name -> !name.equals(primary)).findFirst();
    }
}
