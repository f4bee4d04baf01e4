package io.farside.solver.internal.mask;

import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** The operator −∇·(κ∇) on a body's cells, by finite volumes. Two cells conduct through their κ's harmonic mean. */
final class Mesh {
    private final Box box;
    private final int size;
    private final int sides;
    private final double[] materials;

    /** For each cell and side. Beyond the outline, a cell is its own neighbour, with no conductance. */
    private final int[] neighbours;

    private final double[] conductances;
    private final double[] diagonal;

    /** @param materials κ for each cell inside, in the mask's order */
    Mesh(Box box, BitSet inside, double[] materials) {
        this.box = box;
        this.materials = materials;
        int[] cells = inside.stream().toArray();
        int[] shape = box.grid().shape();
        size = cells.length;
        sides = 2 * shape.length;
        neighbours = new int[size * sides];
        conductances = new double[size * sides];
        diagonal = new double[size];
        Edge outline = box.axis(0).low();
        for (int side = 0; side < sides; side++) {
            int stride = Positions.stride(shape, side / 2);
            int step = side % 2 == 0 ? -1 : 1;
            double spacing = box.axis(side / 2).spacing();
            double loss = outline.isFixed() ? 2 / spacing : outline.cooling() / (1 + outline.cooling() * spacing / 2);
            for (int cell = 0; cell < size; cell++) {
                int index = cells[cell] / stride % shape[side / 2] + step;
                int other = index < 0 || index == shape[side / 2]
                        ? -1
                        : Arrays.binarySearch(cells, cells[cell] + step * stride);
                double conductance =
                        other < 0 ? 0 : 2 / (1 / materials[cell] + 1 / materials[other]) / (spacing * spacing);
                neighbours[cell * sides + side] = other < 0 ? cell : other;
                conductances[cell * sides + side] = conductance;
                diagonal[cell] += other < 0 ? materials[cell] * loss / spacing : conductance;
            }
        }
    }

    int size() {
        return size;
    }

    /** Gershgorin's bound on the eigenvalues. */
    double largest() {
        return 2 * Arrays.stream(diagonal).max().orElseThrow();
    }

    /** One cell of the operator times a field. */
    double apply(double[] field, int cell) {
        double sum = diagonal[cell] * field[cell];
        for (int at = cell * sides; at < (cell + 1) * sides; at++) {
            sum -= conductances[at] * field[neighbours[at]];
        }
        return sum;
    }

    /** By how much a mode's eigenvalue falls short of the continuous one: second differences miss h²/12 of the fourth. */
    double shortfall(double[] mode) {
        double sum = 0;
        for (int at = 0; at < neighbours.length; at += 2) {
            int cell = at / sides;
            if (conductances[at] > 0 && conductances[at + 1] > 0) {
                double curvature = box.axis(at % sides / 2).spacing()
                        * (conductances[at] * (mode[neighbours[at]] - mode[cell])
                                + conductances[at + 1] * (mode[neighbours[at + 1]] - mode[cell]));
                sum += curvature * curvature / materials[cell];
            }
        }
        return sum / 12;
    }

    /** The cells of each separate piece of the body. */
    List<BitSet> pieces() {
        List<BitSet> pieces = new ArrayList<>();
        BitSet seen = new BitSet();
        for (int start = 0; start < size; start = seen.nextClearBit(start)) {
            BitSet piece = new BitSet();
            Deque<Integer> waiting = new ArrayDeque<>(List.of(start));
            while (!waiting.isEmpty()) {
                int cell = waiting.pop();
                if (!piece.get(cell)) {
                    piece.set(cell);
                    Arrays.stream(neighbours, cell * sides, (cell + 1) * sides).forEach(waiting::push);
                }
            }
            seen.or(piece);
            pieces.add(piece);
        }
        return pieces;
    }
}
