package io.farside.cli.console;

import java.io.Console;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A progress bar: redrawn in place on a terminal, and a line now and then in a log. */
public record Progress(Terminal terminal, boolean quiet) {
    private static final int WIDTH = 79;

    public ProgressBar start(String unit, long total) {
        boolean interactive = isTerminal();
        return new ProgressBarBuilder()
                .setTaskName(unit)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(interactive ? 200 : 10_000)
                .setConsumer(new DelegatingProgressBarConsumer(bar -> draw(bar, interactive), WIDTH))
                .build();
    }

    /** What is said next then starts on the bar's line, and the bar is drawn again below it. */
    public void clear() {
        if (!quiet && isTerminal()) {
            draw(" ".repeat(WIDTH), true);
        }
    }

    public void summarise(String line) {
        clear();
        if (!quiet) {
            terminal.say(line);
        }
    }

    /** Java 22 to 24 have a console even without a terminal, and say so by a method that Java 17 lacks. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    private void draw(String bar, boolean interactive) {
        if (!quiet) {
            terminal.err().print(bar + (interactive ? "\r" : System.lineSeparator()));
            terminal.err().flush();
        }
    }
}
