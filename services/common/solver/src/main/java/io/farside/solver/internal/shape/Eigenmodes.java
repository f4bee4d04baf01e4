package io.farside.solver.internal.shape;

import io.farside.solver.ShapeStore;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.SoftCache;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.CRC32;

/**
 * A shape's modes, in order of wavenumber. Single precision halves their size, and errs far less than any sensor.
 *
 * <p>As bytes they are, big-endian: the format's version, the counts of modes and of cells, the wavenumbers, the
 * vectors, and a CRC-32 of all that.
 */
record Eigenmodes(double[] wavenumbers, float[][] vectors) {
    private static final int VERSION = 1;
    private static final SoftCache<String, Eigenmodes> RECENT = new SoftCache<>(16);
    private static final Object COMPUTING = new Object();

    /** From memory, or else from the store, or else computed, for one shape at a time. */
    static Eigenmodes named(String id, ShapeStore store, Supplier<Eigenmodes> compute) {
        return RECENT.find(id).orElseGet(() -> {
            Optional<Eigenmodes> stored = store.find(id).flatMap(Eigenmodes::fromBytes);
            if (stored.isPresent()) {
                return RECENT.get(id, key -> stored.get());
            }
            synchronized (COMPUTING) {
                return RECENT.get(id, key -> compute.get());
            }
        });
    }

    byte[] toBytes() {
        int cells = vectors[0].length;
        ByteBuffer bytes = ByteBuffer.allocate(16 + vectors.length * (8 + 4 * cells));
        bytes.putInt(VERSION).putInt(vectors.length).putInt(cells);
        Arrays.stream(wavenumbers).forEach(bytes::putDouble);
        for (float[] vector : vectors) {
            bytes.asFloatBuffer().put(vector);
            bytes.position(bytes.position() + 4 * cells);
        }
        return bytes.putInt(checksum(bytes.array())).array();
    }

    private static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - 4);
        return (int) crc.getValue();
    }

    /** Empty if the bytes are damaged, or of another version. */
    private static Optional<Eigenmodes> fromBytes(byte[] content) {
        ByteBuffer bytes = ByteBuffer.wrap(content);
        if (content.length < 16 || bytes.getInt(content.length - 4) != checksum(content) || bytes.getInt() != VERSION) {
            return Optional.empty();
        }
        double[] wavenumbers = new double[bytes.getInt()];
        float[][] vectors = new float[wavenumbers.length][bytes.getInt()];
        Arrays.setAll(wavenumbers, mode -> bytes.getDouble());
        for (float[] vector : vectors) {
            bytes.asFloatBuffer().get(vector);
            bytes.position(bytes.position() + 4 * vector.length);
        }
        return Optional.of(new Eigenmodes(wavenumbers, vectors));
    }

    /** The first modes, on the shape's own cells. */
    Basis basis(int count) {
        return new Basis() {
            @Override
            public double[] evaluate(double[] coefficients) {
                return sum(coefficients, false);
            }

            @Override
            public double[] variance(double[] variances) {
                return sum(variances, true);
            }

            @Override
            public double[] project(double[] values) {
                double[] coefficients = new double[count];
                Arrays.setAll(coefficients, mode -> dot(vectors[mode], values));
                return coefficients;
            }
        };
    }

    private double[] sum(double[] weights, boolean squared) {
        double[] values = new double[vectors[0].length];
        for (int mode = 0; mode < weights.length; mode++) {
            float[] vector = vectors[mode];
            double weight = weights[mode];
            for (int cell = 0; weight != 0 && cell < values.length; cell++) {
                values[cell] += weight * (squared ? vector[cell] * vector[cell] : vector[cell]);
            }
        }
        return values;
    }

    private static double dot(float[] vector, double[] values) {
        double even = 0;
        double odd = 0;
        for (int cell = 0; cell + 1 < values.length; cell += 2) {
            even += vector[cell] * values[cell];
            odd += vector[cell + 1] * values[cell + 1];
        }
        return even + odd + (values.length % 2 == 1 ? vector[values.length - 1] * values[values.length - 1] : 0);
    }
}
