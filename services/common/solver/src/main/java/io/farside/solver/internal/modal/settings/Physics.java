package io.farside.solver.internal.modal.settings;

import io.farside.solver.internal.modal.problem.BackwardHeat;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Wave;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.Quantity;
import java.util.List;
import java.util.Optional;

/**
 * The problem that the options describe.
 *
 * @param inputs the names of the measured fields, as users list them
 * @param primary the one that the hidden field reaches through the gain
 * @param cooling where present, gives the auxiliary input from the primary one
 * @param materialMap the name of the input that gives the diffusivity or speed cell by cell
 * @param reach how far sideways the hidden field makes itself felt, in metres
 */
public record Physics(
        List<String> inputs,
        String primary,
        Optional<Cooling> cooling,
        Optional<String> materialMap,
        double reach,
        OnBody onBody) {

    /** What is left to settle once the body is known. */
    public interface OnBody {
        /** The problem on a body with this lowest wavenumber; the material is 1 unless a map gives it. */
        Problem problem(double lowestWavenumber, double material);
    }

    static Physics parse(ProblemKind kind, ConstantReader given) {
        return switch (kind) {
            case BACKWARD_HEAT -> heat(given);
            case WAVE -> wave(given);
            case CAUCHY -> WallPhysics.parse(given);
        };
    }

    private static Optional<String> map(ConstantReader given, Option option) {
        return given.options()
                .text(option)
                .filter(text -> Quantity.of(text).value().equals(Option.MAP))
                .map(text -> option.key());
    }

    /** For a map, the factor on all its values. */
    private static double material(ConstantReader given, Option option) {
        return map(given, option)
                .map(name -> given.positive(
                        name + ".factor",
                        Doubt.MATERIAL,
                        Dimension.NUMBER,
                        Quantity.of(given.options().requiredText(option)).withValue("1")))
                .orElseGet(() -> given.required(option, Doubt.MATERIAL));
    }

    private static Physics heat(ConstantReader given) {
        Optional<String> map = map(given, Option.DIFFUSIVITY);
        double diffusivity = material(given, Option.DIFFUSIVITY);
        double time = given.required(Option.TIME, Doubt.TIMING);
        Optional<Double> gamma = given.options().positive(Option.GAMMA);
        return new Physics(
                List.of(Option.LATER.key()),
                Option.LATER.key(),
                Optional.empty(),
                map,
                4 * Math.sqrt(2 * diffusivity * time),
                (lowest, material) -> gamma.isPresent()
                        ? BackwardHeat.withGamma(diffusivity * material, time, lowest, gamma.get())
                        : BackwardHeat.withDefaultGamma(diffusivity * material, time, lowest));
    }

    private static Physics wave(ConstantReader given) {
        Optional<String> map = map(given, Option.SPEED);
        double speed = material(given, Option.SPEED);
        double time = given.required(Option.TIME, Doubt.TIMING);
        return new Physics(
                List.of(Option.FIRST.key(), Option.SECOND.key()),
                Option.SECOND.key(),
                Optional.empty(),
                map,
                speed * time,
                (lowest, material) -> new Wave(speed * material, time));
    }

    public Optional<String> auxiliary() {
        return inputs.stream().filter(name -> !name.equals(primary)).findFirst();
    }
}
