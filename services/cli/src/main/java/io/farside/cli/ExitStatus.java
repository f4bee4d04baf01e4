package io.farside.cli;

/** How a run ended, from best to worst. */
enum ExitStatus {
    ANSWERED(0),
    BAD_INPUT(2),
    FAILED(1);

    private final int code;

    ExitStatus(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }
}
