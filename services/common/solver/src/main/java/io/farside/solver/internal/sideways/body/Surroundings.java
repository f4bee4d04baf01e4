package io.farside.solver.internal.sideways.body;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.options.Temperature;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The temperature around a body's sides, and what the options say of the readings' scale.
 *
 * @param ambient on that scale
 * @param stated whether the scale was given outright, and not only as the unit of ambient
 */
public record Surroundings(double ambient, Optional<Temperature> scale, boolean stated) {
    static Surroundings of(ConstantReader constants, boolean takesHeat) {
        OptionReader given = constants.options();
        double ambient = takesHeat ? constants.ambient(Option.LOSS.key()) : 0;
        Optional<Temperature> stated = Temperature.stated(given);
        return new Surroundings(ambient, takesHeat ? Temperature.ofData(given) : stated, stated.isPresent());
    }

    Surroundings at(double other) {
        return new Surroundings(other, scale, stated);
    }

    /** The size of the readings' unit in kelvin. Throws {@link InvalidInputException} if they belie the scale. */
    public double degreeOf(Readings readings) {
        if (scale.isEmpty()) {
            return readings.degree();
        }
        Temperature known = scale.get();
        DoubleStream values = readings.values().stream().flatMapToDouble(Arrays::stream);
        if (!stated
                && (known.degree() != readings.degree() || !values.allMatch(value -> known.suits(value, ambient)))) {
            throw new InvalidInputException("ambient is in " + known
                    + ", but the log does not seem to be. Set temperatureUnit to the log's scale.");
        }
        if (known.degree() == 1 && readings.degree() != 1) {
            throw new InvalidInputException("the log's headings say °F, but temperatureUnit does not.");
        }
        return known.degree();
    }
}
