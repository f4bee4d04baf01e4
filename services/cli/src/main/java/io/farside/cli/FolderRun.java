package io.farside.cli;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Solves many files at once. One that fails is reported, and stops no other. */
record FolderRun(JobRunner runner, Terminal terminal, boolean quiet) {

    ExitStatus run(List<Job> jobs, int threads) {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<CompletableFuture<ExitStatus>> running = jobs.stream()
                    .map(job -> CompletableFuture.supplyAsync(() -> run(job), pool))
                    .toList();
            List<ExitStatus> outcomes =
                    running.stream().map(CompletableFuture::join).toList();
            int solved = Collections.frequency(outcomes, ExitStatus.ANSWERED);
            if (!quiet || solved < jobs.size()) {
                terminal.say("Solved " + solved + " of " + jobs.size() + (jobs.size() == 1 ? " file." : " files."));
            }
            return Collections.max(outcomes);
        } finally {
            pool.shutdownNow();
        }
    }

    private ExitStatus run(Job job) {
        String prefix = job.name() + ": ";
        try {
            runner.run(job, prefix);
            return ExitStatus.ANSWERED;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // A reader's message starts with the file's path already.
            return terminal.failure(String.valueOf(e.getMessage()).contains(prefix) ? "" : prefix, e);
        }
    }
}
