package io.farside.cli.console;

/** How a run ended, from best to worst. */
public enum ExitStatus {
    ANSWERED(0),
    BAD_INPUT(2),
    FAILED(1);

    private final int code;

    ExitStatus(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }
}
