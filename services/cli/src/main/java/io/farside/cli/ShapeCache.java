package io.farside.cli;

import io.farside.cli.console.Progress;
import io.farside.solver.ShapeStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;

/** Keeps shapes' modes in the user's cache folder, and shows a progress bar while they are computed. */
final class ShapeCache implements ShapeStore {
    private final Path folder = usualFolder();
    private final Progress progress;
    private final Set<String> kept = ConcurrentHashMap.newKeySet();
    private @Nullable ProgressBar bar;
    private volatile boolean computed;

    ShapeCache(Progress progress) {

        this.progress = progress;
    }

    private static Path usualFolder() {
        String cache = System.getenv("XDG_CACHE_HOME");
        return (cache == null || cache.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(cache))
                .resolve("farside/shapes");
    }

    @Override
    public Optional<byte[]> find(String id) {
        try {
            return Optional.of(Files.readAllBytes(folder.resolve(id)));
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /** Modes that were just computed replace the file, which must have been damaged if it is there. */
    @Override
    public void keep(String id, Supplier<byte[]> modes) {
        if (!kept.add(id) || (!computed && Files.exists(folder.resolve(id)))) {
            return;
        }
        try (StagedFiles files = new StagedFiles()) {
            files.stage(folder.resolve(id), out -> out.write(modes.get()));
            files.commit();
        } catch (IOException e) {
            progress.summarise(
                    "The shape's modes could not be kept in " + folder + ", so the next run computes them again.");
        }
    }

    @Override
    public synchronized void progress(double share) {
        computed = true;
        progress("modes", share);
    }

    @Override
    public synchronized void progress(String work, double share) {
        ProgressBar shown = bar == null ? progress.start(work, 100) : bar;
        shown.stepTo(Math.round(100 * share));
        bar = shown;
        if (share >= 1) {
            shown.close();
            progress.clear();
            bar = null;
        }
    }
}
