package io.dualgap.formats.workbook;

import io.dualgap.InputException;
import io.dualgap.formats.delimited.Dialect;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.table.Layout;
import io.dualgap.text.Quoted;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Chooses among the sheets of an .xlsx file. */
public final class Workbook {
    private Workbook() {}

    /** The sheet that the user names, in any case. */
    public static InputFile named(InputFile file, String name, Configuration hadoop) {
        List<Worksheet> sheets = WorkbookScan.sheets(file, hadoop);
        return file.sheet(sheets.stream()
                .filter(sheet -> sheet.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        file.name() + ": there is no sheet " + Quoted.text(name) + ", only " + names(sheets))));
    }

    /** The only visible sheet with any cells, or else the only one that has the layout's header. */
    public static InputFile sheetFor(InputFile file, Layout layout, Configuration hadoop) {
        List<Worksheet> filled = WorkbookScan.sheets(file, hadoop).stream()
                .filter(sheet -> sheet.visible()
                        && !file.sheet(sheet).head(hadoop, InputFile.BUFFER).isBlank())
                .toList();
        InputException.require(!filled.isEmpty(), file.name() + ": the workbook is empty");
        if (filled.size() == 1) {
            return file.sheet(filled.get(0));
        }
        for (Layout each : List.of(layout.strict(), layout)) {
            List<Worksheet> fitting = filled.stream()
                    .filter(sheet -> Dialect.hasHeader(file.sheet(sheet), hadoop, each))
                    .toList();
            if (fitting.size() > 1) {
                throw undecided(file, "each", fitting, layout);
            } else if (fitting.size() == 1) {
                return file.sheet(fitting.get(0));
            }
        }
        throw undecided(file, "none", filled, layout);
    }

    private static InputException undecided(InputFile file, String howMany, List<Worksheet> sheets, Layout layout) {
        return new InputException(file.name() + ": " + howMany + " of the sheets " + names(sheets) + " has the columns "
                + layout.description() + "; name one, as in "
                + file.sheet(sheets.get(0)).name());
    }

    private static String names(List<Worksheet> sheets) {
        return Quoted.list(sheets.stream().map(Worksheet::name).toList());
    }
}
