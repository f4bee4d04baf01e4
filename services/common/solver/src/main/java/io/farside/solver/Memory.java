package io.farside.solver;

import io.farside.solver.internal.modal.learn.StreamMemory;

/** What a stream has learned from its frames so far. */
public final class Memory {
    final StreamMemory content;

    Memory(StreamMemory content) {
        this.content = content;
    }

    /** The wavenumber up to which its means reach. */
    public double limit() {
        return content.maxWavenumber();
    }

    /** How many frames its spectra are averaged over, up to a limit. */
    public int pooledFrames() {
        return content.pooledFrames();
    }
}
