package io.farside.formats.plot;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.internal.engine.Budget;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class DoubtNoteTest {
    private static final int WIDTH = 480;
    private static final int BLANK = 0xFFFFFFFF;

    private static Budget budget(List<String> exact, Optional<Double> typical) {
        return new Budget(
                List.of(), List.of(Budget.Share.noise(0.1), Budget.Share.lostDetail(0.5)), List.of(), exact, typical);
    }

    private static String text(Budget budget) {
        return String.join(" ", DoubtNote.of(budget, "K", WIDTH).lines());
    }

    @Test
    void exactConstantsAreNamedWithTheTypicalFigureWhereItIsKnown() {
        assertThat(text(budget(List.of("depth", "convection"), Optional.of(24.14))))
                .contains("takes as exact: depth, convection.", "would be 24.1 K rms", "set doubt to typical");
        assertThat(text(budget(List.of("depth"), Optional.empty())))
                .contains("takes as exact: depth.")
                .doesNotContain("would be");
    }

    @Test
    void withoutExactConstantsTheLargestSourceIsNamed() {
        assertThat(text(budget(List.of(), Optional.empty())))
                .contains("from lost-detail")
                .doesNotContain("exact");
    }

    @Test
    void aResultWithoutABudgetTookEveryConstantAsExact() {
        assertThat(text(Budget.NONE)).contains("every constant as exact");
    }

    @Test
    void aLongNoteStaysInsideThePictureAndBelowThePlot() throws IOException {
        List<String> names = IntStream.range(0, 20)
                .mapToObj(index -> "深さ" + index + ".depth")
                .toList();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        DoubtNote.of(budget(names, Optional.empty()), "K", WIDTH)
                .below(WIDTH, 100)
                .writePng(out);
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(out.toByteArray()));
        int height = image.getHeight();

        assertThat(image.getRGB(0, 0, WIDTH, 98, null, 0, WIDTH)).containsOnly(BLANK);
        assertThat(image.getRGB(WIDTH - 10, 0, 10, height, null, 0, 10)).containsOnly(BLANK);
        assertThat(image.getRGB(0, height - 2, WIDTH, 2, null, 0, WIDTH)).containsOnly(BLANK);
        assertThat(IntStream.of(image.getRGB(0, height - 20, WIDTH, 20, null, 0, WIDTH)))
                .anyMatch(colour -> colour != BLANK);
    }
}
