package io.farside.solver;

/** A reason to doubt a result. The code never changes; the message gives advice, and may. */
public record Warning(String code, String message) {}
