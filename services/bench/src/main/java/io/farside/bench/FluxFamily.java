package io.farside.bench;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Kinds of heating, each drawn at random over a time from 0 to 1. The last two had no part in developing the solver. */
enum FluxFamily {
    STEPS("On and off"),
    TRIANGLE("Ramp up and down"),
    QUENCH("Sudden, then fading"),
    BUMPS("Smooth pulses"),
    PERIODIC("Periodic"),
    ROUGH("Random walk"),
    CHIRP("Quickening waves"),
    SHOTS("Repeated shots");

    final String title;

    FluxFamily(String title) {
        this.title = title;
    }

    DoubleUnaryOperator draw(Random random) {
        double[] draws = random.doubles(400).toArray();
        double start = 0.1 + 0.2 * draws[0];
        return switch (this) {
            case STEPS ->
                time -> sum(
                        5,
                        i -> time > 0.05 + 0.17 * (i + 0.7 * draws[i])
                                ? (i % 2 == 0 ? 1 : -1) * (0.5 + draws[i + 5])
                                : 0);
            case TRIANGLE -> time -> Math.max(0, 1 - Math.abs(time - start - 0.25) / (0.1 + 0.15 * draws[1]));
            case QUENCH -> time -> time < start ? 0 : -Math.exp(-(time - start) / (0.03 + 0.1 * draws[1]));
            case BUMPS ->
                time -> sum(
                        4,
                        i -> (draws[i] - 0.3)
                                * Math.exp(-Math.pow(
                                        (time - 0.15 - 0.7 * draws[i + 4]) / (0.02 + 0.05 * draws[i + 8]), 2)));
            case PERIODIC ->
                time -> Math.sin(2 * Math.PI * (8 + 12 * draws[1]) * time)
                        + 0.3 * Math.sin(4 * Math.PI * (8 + 12 * draws[1]) * time);
            case CHIRP -> time -> time < start ? 0 : Math.sin((60 + 120 * draws[1]) * Math.pow(time - start, 2));
            case SHOTS -> time -> Math.exp(-6 * (((5 + 5 * draws[1]) * time + draws[2]) % 1)) - 0.15;
            case ROUGH -> time -> sum(200, i -> (draws[i] - 0.5) * Math.sin(Math.PI * (i + 0.5) * time) / (i + 2));
        };
    }

    private static double sum(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).sum();
    }
}
