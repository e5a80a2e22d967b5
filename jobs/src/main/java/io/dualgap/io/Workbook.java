package io.dualgap.io;

import io.dualgap.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PushbackReader;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * An .xlsx file and its sheets. The library that reads it trusts the sizes and indices in it, so the whole file is
 * first checked against {@link InputLimits}.
 */
final class Workbook {
    /** What the heap holds for each byte of the file, and for each shared string and character of one. */
    private static final int BYTES_FOR_BYTE = 8;

    private static final int BYTES_OF_STRING = 200;
    private static final int CHARACTERS_IN_STRING = 30;
    private static final String RECALCULATE = "open the workbook in a spreadsheet and save it";
    private static final Pattern CELL_NAME = Pattern.compile("([A-Z]{1,3}\\d{1,7})?");

    private final InputFile file;
    private long strings;
    private long stringsHeld;
    private long stringsUsed;
    private boolean uncalculated;
    private long formulas;
    private long formulasOfZero;

    private Workbook(InputFile file) {
        this.file = file;
    }

    /** The sheet that the user names, in any case. */
    static InputFile named(InputFile file, String name, Configuration hadoop) {
        List<Sheet> sheets = new Workbook(file).sheets(hadoop);
        return sheets.stream()
                .filter(sheet -> sheet.getName().equalsIgnoreCase(name))
                .map(sheet -> file.sheet(sheet.getName()))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        file.name() + ": there is no sheet " + Quoted.text(name) + ", only " + names(sheets)));
    }

    /** The only visible sheet with any cells, or else the only one that has the layout's header. */
    static InputFile sheetFor(InputFile file, Layout layout, Configuration hadoop) {
        List<Sheet> filled = new Workbook(file)
                .sheets(hadoop).stream()
                        .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                        .filter(sheet -> !file.sheet(sheet.getName())
                                .head(hadoop, 1 << 16)
                                .isBlank())
                        .toList();
        InputException.require(!filled.isEmpty(), file.name() + ": the workbook is empty");
        List<Sheet> fitting = filled.size() == 1
                ? filled
                : Stream.of(
                                new Layout(
                                        layout.description(),
                                        layout.preferred(),
                                        layout.preferred(),
                                        layout.squareOf()),
                                layout)
                        .map(each -> filled.stream()
                                .filter(sheet -> Dialect.hasHeader(file.sheet(sheet.getName()), hadoop, each))
                                .toList())
                        .filter(found -> !found.isEmpty())
                        .findFirst()
                        .orElse(List.of());
        if (fitting.size() != 1) {
            List<Sheet> candidates = fitting.isEmpty() ? filled : fitting;
            throw new InputException(file.name() + ": " + (fitting.isEmpty() ? "none" : "each") + " of the sheets "
                    + names(candidates) + " has the columns " + layout.description() + "; name one, as in "
                    + file.sheet(candidates.get(0).getName()).name());
        }
        return file.sheet(fitting.get(0).getName());
    }

    private static String names(List<Sheet> sheets) {
        return Quoted.list(sheets.stream().map(Sheet::getName).toList());
    }

    private List<Sheet> sheets(Configuration hadoop) {
        checkHeld(file.length(), BYTES_FOR_BYTE, "bytes of a workbook");
        try (InputStream stored = file.bytes(hadoop)) {
            InputException.require(file.isPlain(hadoop), file.name() + ": the workbook is packed twice; unpack it");
            byte[] bytes = stored.readAllBytes();
            check(bytes);
            try (ReadableWorkbook workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes))) {
                return workbook.getSheets()
                        .filter(sheet -> sheet.getName() != null)
                        .toList();
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw file.unreadable(Worksheet.damaged(e));
        }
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
                if (entry.getName().matches("(?i)/?xl/(worksheets/)?[^/]++(?<=\\.xml)")) {
                    checkXml(zip.getInputStream(entry));
                }
            }
        }
        InputException.require(stringsUsed <= strings, file.name() + ": a cell refers to text that the workbook lacks");
        // A program that cannot calculate writes 0 for each formula, and asks the spreadsheet to do so on loading.
        InputException.require(
                !uncalculated || formulas == 0 || formulasOfZero < formulas,
                file.name() + ": its formulas were never calculated; " + RECALCULATE);
    }

    private void checkXml(InputStream content) throws IOException {
        try (PushbackReader text = new PushbackReader(new InputStreamReader(content, StandardCharsets.UTF_8))) {
            int first = text.read();
            if (first != '\uFEFF') {
                text.unread(first);
            }
            XmlFile.walk(file, text, this::checkElement);
        }
    }

    private void checkElement(XmlFile.Element element, String text, XmlFile.Element parent) {
        if (text.length() > InputLimits.CELL && !text.isBlank()) {
            throw new InputException(file.name() + ": a cell of over " + InputLimits.CELL + " characters");
        }
        switch (element.name()) {
            case "si" -> {
                strings++;
                checkHeld(++stringsHeld, BYTES_OF_STRING, "shared strings");
            }
            case "t" ->
                checkHeld(stringsHeld += text.length() / CHARACTERS_IN_STRING, BYTES_OF_STRING, "shared strings");
            case "v", "f" -> parent.set(element.name(), text);
            case "c" -> checkCell(element);
            case "calcPr" -> uncalculated = Set.of("1", "true").contains(element.get("fullcalconload"));
            default -> {}
        }
    }

    private void checkCell(XmlFile.Element cell) {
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
