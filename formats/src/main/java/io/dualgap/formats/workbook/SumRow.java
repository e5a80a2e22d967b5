package io.dualgap.formats.workbook;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;

/** Tells the rows that a spreadsheet's AutoSum and Subtotal add to a table by their formulas. */
final class SumRow {
    private static final Pattern OF_COLUMN =
            Pattern.compile("=?(?:SUM\\(|AVERAGE\\(|SUBTOTAL\\(\\d++,)\\$?([A-Z]{1,3})\\$?\\d++:\\$?\\1\\$?\\d++\\)");

    private SumRow() {}

    /** A row with a name may be a trunk that carries the sum of the links above it, so only a subtotal may have one. */
    static boolean matches(Row row) {
        List<Cell> filled = row.stream()
                .filter(cell -> cell != null && cell.getType() != CellType.EMPTY)
                .toList();
        List<Cell> sums = filled.stream().filter(SumRow::sumsOwnColumn).toList();
        boolean subtotal = sums.stream().allMatch(cell -> cell.getFormula().contains("SUBTOTAL"));
        return !sums.isEmpty()
                && filled.stream()
                                .filter(cell -> !subtotal || cell.getType() != CellType.STRING)
                                .count()
                        == sums.size();
    }

    private static boolean sumsOwnColumn(Cell cell) {
        String formula = cell.getFormula();
        if (formula == null) {
            return false;
        }
        Matcher sum = OF_COLUMN.matcher(formula);
        return sum.matches() && cell.getAddress().toString().matches(sum.group(1) + "\\d++");
    }
}
