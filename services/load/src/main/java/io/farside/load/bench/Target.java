package io.farside.load.bench;

/** A pipeline that takes numbered frames. */
interface Target {
    /** Called from one of several threads, each of which has its own number. {@code due} is in milliseconds since 1970. */
    void send(int thread, long frame, long due);

    /** How many frames have reached the last service. */
    long finished();

    /** For the frames that were due from this time on, the milliseconds until they reached the last service. */
    long[] latenciesSince(long epochMillis);
}
