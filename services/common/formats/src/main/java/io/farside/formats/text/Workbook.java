package io.farside.formats.text;

import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Limits;
import io.farside.formats.io.Numbers;
import io.farside.formats.io.Source;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Turns one sheet of an .xlsx workbook into the rows that its export as text would have. */
final class Workbook {
    /** Real sheets pack by about ten. */
    private static final int MAX_RATIO = 200;

    private static final int HARMLESS_BYTES = 1 << 24;
    private static final int MAX_ROWS = 1 << 20;

    private Workbook() {}

    static List<Row> rows(byte[] content, ReadOptions options) {
        try {
            requireModestSize(content);
            try (ReadableWorkbook book =
                    new ReadableWorkbook(new ByteArrayInputStream(content), new ReadingOptions(true, false))) {
                return rows(choose(book, options), options);
            }
        } catch (InvalidInputException e) {
            throw e;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // The library believes every cell's address.
            throw Source.damaged(".xlsx workbook", e);
        }
    }

    /** Unpacks everything once without keeping it, as the sizes in a zip's directory may lie. */
    private static void requireModestSize(byte[] content) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(content).get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            if (entries.stream().noneMatch(entry -> entry.getName().matches("xl/workbook.*\\.xml"))) {
                throw new InvalidInputException(
                        "this is a zip archive, but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV");
            }
            double stated = entries.stream()
                    .mapToDouble(entry -> (double) Math.max(0, entry.getSize()))
                    .sum();
            Limits.requireUnpacked(stated);
            if (stated > Math.max(HARMLESS_BYTES, (double) MAX_RATIO * content.length)) {
                throw new InvalidInputException(
                        "the workbook swells past the limit of " + MAX_RATIO + " times its size");
            }
            for (ZipArchiveEntry entry : entries) {
                try (InputStream in = zip.getInputStream(entry)) {
                    in.skipNBytes(entry.getSize());
                    if (in.read() >= 0) {
                        throw new InvalidInputException("the part " + Excerpt.of(entry.getName())
                                + " swells past the size that the workbook states");
                    }
                }
            }
        }
    }

    private static org.dhatim.fastexcel.reader.Sheet choose(ReadableWorkbook book, ReadOptions options)
            throws IOException {
        var sheets = book.getSheets().toList();
        String wanted = options.sheet;
        if (wanted != null) {
            return sheets.stream()
                    .filter(sheet -> sheet.getName().equalsIgnoreCase(wanted))
                    .findFirst()
                    .or(() ->
                            wanted.matches("\\d{1,4}") ? book.getSheet(Integer.parseInt(wanted) - 1) : Optional.empty())
                    .orElseThrow(() -> new InvalidInputException("there is no sheet " + Excerpt.of(wanted)
                            + "; the sheets are " + Excerpt.list(sheets.stream().map(sheet -> sheet.getName()))));
        }
        List<Integer> filled = new ArrayList<>();
        for (var sheet : sheets) {
            try (var rows = sheet.openStream()) {
                if (sheet.getVisibility() == SheetVisibility.VISIBLE
                        && rows.flatMap(row -> row.stream())
                                .anyMatch(cell -> cell != null && Numbers.isNumber(cell.getText()))) {
                    filled.add(sheet.getIndex());
                }
            }
        }
        if (filled.isEmpty()) {
            throw new InvalidInputException("no data: no sheet holds a number");
        }
        if (filled.size() > 1) {
            String names = Excerpt.list(filled.stream().map(i -> sheets.get(i).getName()));
            throw new InvalidInputException("several sheets hold numbers (" + names + "); choose one with --sheet");
        }
        return sheets.get(filled.get(0));
    }

    private static List<Row> rows(org.dhatim.fastexcel.reader.Sheet sheet, ReadOptions options) throws IOException {
        List<String> lines = new ArrayList<>();
        int indent = Integer.MAX_VALUE;
        int width = 0;
        double size = 0;
        try (var stream = sheet.openStream()) {
            for (var rows = stream.iterator(); rows.hasNext(); ) {
                var row = rows.next();
                if (row.getRowNum() > MAX_ROWS) {
                    throw new InvalidInputException("the sheet has more than " + MAX_ROWS + " rows");
                }
                lines.addAll(Collections.nCopies(Math.max(0, row.getRowNum() - 1 - lines.size()), ""));
                List<String> cells = row.stream()
                        .map(cell -> WorkbookCell.text(cell, options.decimalMark))
                        .toList();
                cells = cells.subList(0, Row.filledWidth(cells));
                if (lines.size() >= options.skipLines && cells.stream().anyMatch(Numbers::isNumber)) {
                    indent = Math.min(indent, (int)
                            cells.stream().takeWhile(String::isEmpty).count());
                }
                lines.add(String.join("\t", cells));
                width = Math.max(width, cells.size());
                size += lines.get(lines.size() - 1).length();
                Limits.samples(lines.size(), Math.max(width, 1));
                Limits.requireMemory(2 * size);
            }
        }
        return aligned(lines, Math.min(indent, width), width, options);
    }

    /** Without the empty columns to the left of the numbers, and all equally wide. */
    private static List<Row> aligned(List<String> lines, int indent, int width, ReadOptions options) {
        List<Row> rows = new ArrayList<>();
        for (int i = options.skipLines; i < lines.size(); i++) {
            List<String> cells = new ArrayList<>(Arrays.asList(lines.get(i).split("\t", -1)));
            cells.addAll(Collections.nCopies(Math.max(0, width - cells.size()), ""));
            String text = lines.get(i).isEmpty() ? "" : String.join("\t", cells.subList(indent, width));
            if (!Sheet.isComment(text)) {
                rows.add(new Row(i + 1, text, Separator.TAB, indent));
            }
        }
        return rows;
    }
}
