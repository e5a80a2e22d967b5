package io.dualgap.formats.workbook;

import io.dualgap.InputException;
import io.dualgap.formats.file.Element;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.XmlFile;
import io.dualgap.text.Quoted;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PushbackReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * One pass over all of an .xlsx file. The library that reads its cells trusts its sizes and indices, so they are first
 * held to {@link InputLimits}. The pass also finds the merged cells, which the library does not report.
 */
final class WorkbookScan {
    /** What the heap holds for each byte of the file. */
    private static final int BYTES_FOR_BYTE = 8;

    /** What it holds for a string of the usual length. A longer one counts as several. */
    private static final int BYTES_OF_STRING = 200;

    private static final int CHARACTERS_IN_STRING = 30;
    private static final String RECALCULATE = "open the workbook in a spreadsheet and save it";
    private static final Pattern PARTS_READ = Pattern.compile("(?i)/?xl/((worksheets/)?[^/]+\\.xml|_rels/[^/]++)");
    private static final Pattern CELL_NAME = Pattern.compile("([A-Z]{1,3}\\d{1,7})?");

    private final InputFile file;
    private final Map<String, String> partsById = new HashMap<>();
    private final Map<String, List<Worksheet.Merge>> mergesByPart = new HashMap<>();
    private long strings;
    private long held;
    private long stringsUsed;
    private boolean uncalculated;
    private long formulas;
    private long formulasOfZero;

    private WorkbookScan(InputFile file) {
        this.file = file;
    }

    /** The sheets, in the workbook's order. */
    static List<Worksheet> sheets(InputFile file, Configuration hadoop) {
        WorkbookScan scan = new WorkbookScan(file);
        scan.checkHeld(file.length(), BYTES_FOR_BYTE, "bytes of a workbook");
        InputException.require(file.isPlain(hadoop), file.name() + ": the workbook is packed twice; unpack it");
        try (InputStream stored = file.bytes(hadoop)) {
            byte[] bytes = stored.readAllBytes();
            scan.check(bytes);
            try (ReadableWorkbook workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes))) {
                return workbook.getSheets().map(scan::worksheet).toList();
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw file.unreadable(Worksheet.damaged(e));
        }
    }

    private Worksheet worksheet(Sheet sheet) {
        return new Worksheet(
                Objects.requireNonNull(sheet.getName()),
                sheet.getVisibility() == SheetVisibility.VISIBLE,
                mergesByPart.getOrDefault(partsById.getOrDefault(sheet.getId(), ""), List.of()));
    }

    private void check(byte[] bytes) throws IOException {
        try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(bytes))) {
            InputException.require(
                    zip.getEntry("xl/workbook.bin") == null, file.name() + ": this is an .xlsb file; save it as .xlsx");
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            long allowed = InputLimits.unpacked(bytes.length);
            for (ZipArchiveEntry entry : entries) {
                try (InputStream content = zip.getInputStream(entry)) {
                    allowed -= IOUtils.copyLarge(content, OutputStream.nullOutputStream(), 0, allowed + 1);
                }
                InputException.require(allowed >= 0, file.name() + ": " + Worksheet.TOO_LARGE);
            }
            for (ZipArchiveEntry entry : entries) {
                if (PARTS_READ.matcher(entry.getName()).matches()) {
                    checkXml(FilenameUtils.getName(entry.getName()), zip.getInputStream(entry));
                }
            }
        }
        InputException.require(stringsUsed <= strings, file.name() + ": a cell refers to text that the workbook lacks");
        // A program that cannot calculate writes 0 for each formula, and asks the spreadsheet to do so on loading.
        InputException.require(
                !uncalculated || formulas == 0 || formulasOfZero < formulas,
                file.name() + ": its formulas were never calculated; " + RECALCULATE);
    }

    private void checkXml(String part, InputStream content) throws IOException {
        try (PushbackReader text = new PushbackReader(new InputStreamReader(content, StandardCharsets.UTF_8))) {
            int first = text.read();
            if (first != '\uFEFF') {
                text.unread(first);
            }
            XmlFile.walk(file, text, (element, own, parent) -> take(part, element, own, parent));
        }
    }

    private void take(String part, Element element, String text, Element parent) {
        if (text.length() > InputLimits.CELL && !text.isBlank()) {
            throw new InputException(file.name() + ": a cell of over " + InputLimits.CELL + " characters");
        }
        switch (element.name()) {
            case "si" -> {
                strings++;
                checkHeld(++held, BYTES_OF_STRING, "shared strings");
            }
            case "t" -> held += text.length() / CHARACTERS_IN_STRING;
            case "v", "f" -> parent.set(element.name(), text);
            case "c" -> checkCell(element);
            case "calcPr" -> uncalculated = Set.of("1", "true").contains(element.get("fullcalconload"));
            case "Relationship" -> partsById.put(element.get("id"), FilenameUtils.getName(element.get("target")));
            case "mergeCell" -> {
                checkHeld(++held, BYTES_OF_STRING, "merged cells");
                CellRangeAddress range = CellRangeAddress.valueOf(element.get("ref"));
                mergesByPart
                        .computeIfAbsent(part, first -> new ArrayList<>())
                        .add(new Worksheet.Merge(
                                range.getFirstColumn(), range.getFirstRow() + 1, range.getLastRow() + 1));
            }
            default -> {}
        }
    }

    private void checkCell(Element cell) {
        if (!CELL_NAME.matcher(cell.get("r")).matches()) {
            throw new InputException(file.name() + ": no sheet has a cell " + Quoted.text(cell.get("r")));
        }
        if (cell.get("t").equals("s") && !cell.get("v").isEmpty()) {
            stringsUsed = Math.max(stringsUsed, Integer.parseInt(cell.get("v")) + 1L);
        }
        if (cell.values().containsKey("f")) {
            InputException.require(
                    !cell.get("v").isEmpty() || cell.get("t").matches("str|inlineStr"),
                    file.name() + ": the formula in " + cell.get("r") + " has no saved value; " + RECALCULATE);
            formulas++;
            formulasOfZero += cell.get("v").equals("0") ? 1 : 0;
        }
    }

    private void checkHeld(long count, int bytesEach, String what) {
        InputLimits.checkHeld(count, bytesEach, what, cause -> new InputException(file.name() + ": " + cause));
    }
}
