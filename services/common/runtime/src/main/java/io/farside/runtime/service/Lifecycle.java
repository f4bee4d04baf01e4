package io.farside.runtime.service;

/** Observer priorities for the services' parts. Lower runs first, at start-up and at shutdown alike. */
public final class Lifecycle {
    public static final int START_BROKER = 1000;
    public static final int START_CLIENTS = 2000;
    public static final int START_WORK = 3000;

    public static final int STOP_WORK = 1000;
    public static final int STOP_CLIENTS = 2000;
    public static final int STOP_BROKER = 3000;

    private Lifecycle() {}
}
