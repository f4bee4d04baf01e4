package io.farside.solver.internal.modal.screen;

/** Finds an order statistic without sorting. */
final class Ranks {
    private Ranks() {}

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
