package io.farside.solver.internal.modal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.options.Temperature;

/** How the measured face loses heat to its surroundings. Temperatures are on the data's scale, and so are flows. */
public final class Cooling {
    private static final double STEFAN_BOLTZMANN = 5.670374419e-8;

    /** In kelvin. No face is hotter, so the data must be in another unit. */
    private static final double HOTTEST = 1e5;

    private final double convection;
    private final double emissivity;
    private final double ambient;
    private final Temperature scale;
    private final boolean scaleIsInferred;

    Cooling(ConstantReader constants) {
        OptionReader given = constants.options();
        convection = constants.optional(Option.CONVECTION, Doubt.COOLING).orElse(0.0);
        emissivity = constants.optional(Option.EMISSIVITY, Doubt.EMISSIVITY).orElse(0.0);
        ambient = constants.ambient(convection > 0 ? Option.CONVECTION.key() : Option.EMISSIVITY.key());
        // As stated: a doubt may reach past 1, where it stands for the surroundings' own glow.
        for (Constant constant : constants.all()) {
            if (constant.kind() == Doubt.EMISSIVITY && constant.value() > 1) {
                throw new InvalidInputException("emissivity must be at most 1, but is " + constant.value() + ".");
            }
        }
        if (emissivity > 0 && Temperature.ofData(given).isEmpty()) {
            throw new InvalidInputException(
                    "emissivity needs to know the data's scale. Write ambient with its unit, such as 20C, or set temperatureUnit.");
        }
        scale = Temperature.ofData(given).orElse(Temperature.C);
        scaleIsInferred = Temperature.stated(given).isEmpty();
        if (!isPossible(ambient)) {
            throw new InvalidInputException("ambient is below absolute zero.");
        }
    }

    public boolean isPossible(double temperature) {
        if (scaleIsInferred && !scale.suits(temperature, ambient)) {
            return false;
        }
        return emissivity == 0 || !(scale.toKelvin(temperature) <= 0 || scale.toKelvin(temperature) > HOTTEST);
    }

    /** The conductivity times the derivative by depth, at a face of this temperature. */
    public double flow(double temperature) {
        double radiated =
                emissivity == 0 ? 0 : Math.pow(scale.toKelvin(temperature), 4) - Math.pow(scale.toKelvin(ambient), 4);
        return convection * (temperature - ambient) + emissivity * STEFAN_BOLTZMANN * radiated / scale.degree();
    }

    /** The slope of that flow at the ambient temperature. The problem takes this part exactly, noise and all. */
    public double slope() {
        return convection + 4 * emissivity * STEFAN_BOLTZMANN * Math.pow(scale.toKelvin(ambient), 3);
    }

    /** The flow under other constants, as multiples of the flow under these, of the temperature and of 1. */
    public Blend as(Cooling other) {
        double radiating = emissivity == 0 ? 0 : other.emissivity / emissivity;
        double byTemperature = other.convection - radiating * convection;
        return new Blend(radiating, byTemperature, other.flow(ambient) - byTemperature * ambient);
    }

    public record Blend(double ofFlow, double ofTemperature, double constant) {}
}
