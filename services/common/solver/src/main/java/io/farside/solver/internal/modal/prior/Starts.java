package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.List;

/** Starting points for a falling signal. Their tables are made once, and serve under every kind of noise. */
final class Starts {
    /** @param variances what it gives each bin */
    private record Start(Part signal, double[] variances, double priorCost) {}

    private final PeriodogramBins bins;
    private final List<Start> starts = new ArrayList<>();

    /** The signals differ only in their parameters. */
    Starts(PeriodogramBins bins, List<Part> signals) {
        this.bins = bins;
        Terms terms = new Terms(signals.subList(0, 1), bins.wavenumbers, bins.negligibleSignal);
        for (Part signal : signals) {
            terms.fill(signal.values());
            double squares = 0;
            for (int i = 0; i < signal.values().length; i++) {
                squares += Math.pow((signal.values()[i] - signal.means()[i]) / signal.spreads()[i], 2);
            }
            starts.add(new Start(signal, Dense.product(terms.signal, bins.squaredGains), squares));
        }
    }

    /** The signal that is likeliest beside this noise, which has no stripes. */
    Part likeliest(List<Part> noise) {
        Terms terms = Terms.of(noise, bins.wavenumbers);
        Part best = starts.get(0).signal();
        double least = Double.POSITIVE_INFINITY;
        for (Start start : starts) {
            double cost = start.priorCost();
            // No bin lowers the cost, so a start is dropped as soon as it has lost.
            for (int i = 0; i < bins.size() && cost < least; i++) {
                cost += PeriodogramBins.misfit(
                        bins.counts[i], bins.powers[i] / (start.variances()[i] + bins.known[i] + terms.noise(i)));
            }
            if (cost < least) {
                best = start.signal();
                least = cost;
            }
        }
        return best;
    }
}
