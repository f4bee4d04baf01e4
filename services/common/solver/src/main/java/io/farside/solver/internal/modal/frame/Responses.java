package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.modal.settings.Variant;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.Arrays;
import java.util.function.IntFunction;

/** A problem's response to each of a band's modes. They are the same for every frame, so the lowest are kept. */
public final class Responses {
    private static final int MOST_KEPT = 1 << 16;

    private record Key(Problem problem, Spectrum spectrum) {}

    private static final SoftCache<Key, Response[]> KEPT =
            new SoftCache<>(16L * MOST_KEPT, kept -> Math.max(kept.length, MOST_KEPT / 256));

    private final Problem problem;
    private final Modes modes;
    private final Response[] kept;

    public Responses(Problem problem, Modes modes) {
        this.problem = problem;
        this.modes = modes;
        Key key = new Key(problem, modes.spectrum());
        Response[] found = KEPT.find(key).orElse(null);
        if (found == null || found.length < Math.min(modes.size(), MOST_KEPT)) {
            found = new Response[Math.min(modes.size(), MOST_KEPT)];
            Arrays.setAll(found, this::compute);
            KEPT.put(key, found);
        }
        kept = found;
    }

    public Response at(int mode) {
        return mode < kept.length ? kept[mode] : compute(mode);
    }

    /** Those of the same modes under other constants. */
    public static IntFunction<Response> under(Variant variant, Modes modes) {
        return variant.keepsWavenumbers()
                ? new Responses(variant.problem(), modes)::at
                : mode -> variant.at(modes.wavenumber(mode), modes.axial(mode));
    }

    private Response compute(int mode) {
        return problem.at(modes.wavenumber(mode), modes.axial(mode));
    }
}
