package io.farside.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An upload that points to another file must not bring that file's content in. */
class OtherFilesTest {
    private static final Path LINKS = Path.of("src/test/resources/io/farside/formats/links");

    @ParameterizedTest
    @ValueSource(strings = {"link.h5", "storage.h5", "virtual.h5"})
    void hdf5IsNotFollowedIntoAnotherFile(String name) throws IOException {
        assertThat(Texts.read(Files.readAllBytes(LINKS.resolve("target.h5")))
                        .field()
                        .values())
                .hasSize(16);
        Samples.assertRefused(Files.readAllBytes(LINKS.resolve(name)), "");
    }

    @Test
    void aWorkbooksEntitiesAreNotResolved(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other"), "42");
        assertThat(Texts.read(workbook("", "42")).field().values()).contains(42);
        Samples.assertRefused(
                workbook("<!DOCTYPE worksheet [<!ENTITY other SYSTEM \"" + other.toUri() + "\">]>", "&other;"), "xlsx");
    }

    /** The sample workbook, with a document type before its sheet and other text in one cell. */
    private static byte[] workbook(String doctype, String cell) throws IOException {
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(Samples.bytes("matrix.xlsx")));
                ZipOutputStream out = new ZipOutputStream(changed)) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write(new String(in.readAllBytes(), UTF_8)
                        .replace("<worksheet ", doctype + "<worksheet ")
                        .replace("<v>1.234</v>", "<v>" + cell + "</v>")
                        .getBytes(UTF_8));
            }
        }
        return changed.toByteArray();
    }
}
