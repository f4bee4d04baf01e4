package io.farside.solver.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayerTest {
    @ParameterizedTest
    @CsvSource({"1,0,false", "3,0,false", "8,0,false", "1,4,false", "8,0.5,false", "1,0,true", "3,0,true"})
    void theCovarianceIsHarmonic(int order, double stretch, boolean profile) {
        Layer layer = new Layer(new Term(Term.Kind.SOURCES, order, 2, 1.5, stretch, 0.7), profile);
        assertThat(layer.between(0, 0, 0)).isCloseTo(2, within(1e-12));
        double h = 1e-3;
        double y = profile ? 0 : -0.4;
        double twice = 2 * layer.between(0.6, y, 0.2);
        double across = layer.between(0.6 + h, y, 0.2) + layer.between(0.6 - h, y, 0.2) - twice;
        double along = profile ? 0 : layer.between(0.6, y + h, 0.2) + layer.between(0.6, y - h, 0.2) - twice;
        double up = layer.between(0.6, y, 0.2 + h) + layer.between(0.6, y, 0.2 - h) - twice;
        assertThat((across + along) / up).isCloseTo(-1, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"1,false", "8,false", "3,true"})
    void theSpectrumAddsUpToTheVariance(int order, boolean profile) {
        Layer layer = new Layer(Term.of(Term.Kind.SOURCES, order, 2, 1.5), profile);
        double sum = 0;
        for (int i = 0; i < 2000; i++) {
            double k = 0.01 * (i + 0.5);
            sum += 0.01 * layer.density(k) * (profile ? 1 : k / 2) / Math.PI;
        }
        assertThat(sum).isCloseTo(2, within(1e-3));
    }
}
