package io.farside.solver.internal.modal.screen;

/** Finds an order statistic without sorting. */
final class Ranks {
    private Ranks() {}

    /** Of those among the first {@code count} that are numbers, or NaN if none is. It overwrites them. */
    static double median(double[] values, int count) {
        int known = 0;
        for (int i = 0; i < count; i++) {
            if (!Double.isNaN(values[i])) {
                values[known++] = values[i];
            }
        }
        return known == 0 ? Double.NaN : select(values, known, known / 2);
    }

    /** The value that would be at {@code rank} if the first {@code count} were sorted. It reorders them. None may be NaN. */
    static double select(double[] values, int count, int rank) {
        int low = 0;
        int high = count - 1;
        while (low < high) {
            double pivot = values[rank];
            int left = low;
            int right = high;
            while (left <= right) {
                while (values[left] < pivot) {
                    left++;
                }
                while (values[right] > pivot) {
                    right--;
                }
                if (left <= right) {
                    double held = values[left];
                    values[left++] = values[right];
                    values[right--] = held;
                }
            }
            low = right < rank ? left : low;
            high = left > rank ? right : high;
        }
        return values[rank];
    }
}
