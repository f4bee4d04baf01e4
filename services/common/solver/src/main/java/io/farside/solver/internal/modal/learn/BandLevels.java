package io.farside.solver.internal.modal.learn;

import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModalFrame;
import java.util.stream.IntStream;

/** For each input of a frame, its power over what its spectra expect, in a dozen or so bands of modes. */
final class BandLevels {
    private static final int FEWEST_MODES = 6;

    /** No model is right to better than about a tenth in a band. */
    private static final double MOST_FREEDOM = 200;

    private final FrameModes data;
    private final int[] edges;

    BandLevels(ModalFrame frame) {
        data = new FrameModes(frame);
        int size = data.modes().size();
        IntStream.Builder starts = IntStream.builder();
        for (int edge = data.modes().wavenumber(0) == 0 ? 1 : 0;
                edge < size;
                edge += Math.max(FEWEST_MODES, edge / 2)) {
            starts.add(edge);
        }
        edges = starts.add(size).build().toArray();
    }

    double[] of(int input) {
        double[] levels = new double[edges.length - 1];
        for (int band = 0; band < levels.length; band++) {
            for (int mode = edges[band]; mode < edges[band + 1]; mode++) {
                levels[band] += Math.pow(data.innovation(input, mode), 2) / data.expectedVariance(input, mode);
            }
            levels[band] /= edges[band + 1] - edges[band];
        }
        return levels;
    }

    /**
     * The nats that a free level for each band would gain, less what it gains by chance. A level counts only outside the
     * range from what the model expects to what an earlier frame had, because a steady scene repeats the model's misfit.
     */
    double surprise(int input, double[] earlier) {
        double fill = data.scene().fill();
        double[] levels = of(input);
        double nats = 0;
        for (int band = 0; band < levels.length; band++) {
            double nearest =
                    Math.max(Math.min(earlier[band], fill), Math.min(levels[band], Math.max(earlier[band], fill)));
            double ratio = levels[band] == nearest ? 1 : levels[band] / nearest;
            double freedom = Math.min(fill * (edges[band + 1] - edges[band]), MOST_FREEDOM);
            nats += Math.max(freedom * (ratio - 1 - Math.log(ratio)) - 1, 0) / 2;
        }
        return nats;
    }
}
