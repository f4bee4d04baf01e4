package io.farside.solver.internal.sideways;

import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.sideways.kalman.SmootherOutput;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/** The mean square of each source of error, over the steps from a first one on. */
final class BudgetSums {
    private record Sum(ErrorSources.Role role, DoubleFunction<Budget.Share> share, double[] squares) {}

    private final int first;
    private final int count;
    private final Map<String, Sum> sums = new LinkedHashMap<>();

    BudgetSums(int first, int steps) {
        this.first = first;
        count = steps - first;
    }

    /** Takes the steps from {@code from} to {@code to} from a segment that starts at {@code origin}. */
    void add(ErrorSources.Source source, double[] units, int origin, int from, int to) {
        Sum sum = sums.computeIfAbsent(
                source.share().apply(0).source(),
                name -> new Sum(source.role(), source.share(), new double[units.length]));
        for (int which = 0; which < units.length; which++) {
            for (int step = Math.max(from, first); step < to; step++) {
                sum.squares[which] += units[which] * units[which] * source.variances()[which][step - origin] / count;
            }
        }
    }

    /** Those that have any effect. What the others leave of the whole is detail that never reached a sensor. */
    List<Budget.Share> shares(int which, double factor, double whole) {
        List<Budget.Share> shares = new ArrayList<>();
        double left = Math.pow(whole / factor, 2);
        for (ErrorSources.Role role : List.of(ErrorSources.Role.ADDED, ErrorSources.Role.WITHIN)) {
            for (Sum sum : sums.values()) {
                if (sum.role == role && sum.squares[which] > 0) {
                    double square =
                            role == ErrorSources.Role.ADDED ? sum.squares[which] : Math.min(left, sum.squares[which]);
                    shares.add(sum.share.apply(factor * Math.sqrt(square)));
                    left = Math.max(0, left - square);
                }
            }
        }
        shares.add(Budget.Share.lostDetail(factor * Math.sqrt(left)));
        return shares;
    }

    /** What typical doubts would add to the temperature's. */
    double typical() {
        return Math.sqrt(sums.values().stream()
                .filter(sum -> sum.role == ErrorSources.Role.TYPICAL)
                .mapToDouble(sum -> sum.squares[SmootherOutput.TEMPERATURE])
                .sum());
    }
}
