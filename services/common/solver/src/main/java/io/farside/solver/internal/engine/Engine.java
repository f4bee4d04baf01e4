package io.farside.solver.internal.engine;

/**
 * One way of solving, under one set of options, in three steps that may run in different processes. Thread-safe and
 * deterministic. Each step throws {@code InvalidInputException} for data that it cannot solve.
 *
 * @param <P> what ingest sends to iterate
 * @param <Q> what iterate sends to optimize
 */
public interface Engine<P, Q, R extends Result> {
    Needs needs();

    /** Ingest's step, which sees frames in any order and so keeps nothing. The inputs are of the kind that it needs. */
    P prepare(Inputs inputs);

    Q iterate(P prepared, StreamState state);

    /** Optimize's step. Its state is its own: all that it knows of the frame is what it was sent. */
    R conclude(Q iterated, StreamState state);

    default R solve(Inputs inputs) {
        return conclude(iterate(prepare(inputs), StreamState.empty()), StreamState.empty());
    }
}
