package io.dualgap.formats.table;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.RowPlaces;
import java.util.Iterator;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/** Rows that are in memory already. */
public final class RowCursor extends TypedCursor {

    private final Iterator<Row> rows;
    private final LongUnaryOperator numbering;
    private Row current = RowFactory.create();
    private long count;

    /** @param numbering what errors call the current row, given how many have been read */
    public RowCursor(
            Iterator<Row> rows,
            LongUnaryOperator numbering,
            Header header,
            Set<String> wholeNumbers,
            ReadOptions options,
            RowPlaces places,
            int part) {
        super(header, wholeNumbers, options, places, part);
        this.rows = rows;
        this.numbering = numbering;
    }

    @Override
    public boolean next() {
        if (!rows.hasNext()) {
            return false;
        }
        current = rows.next();
        count++;
        return true;
    }

    @Override
    public @Nullable Object value(int column) {
        return current.get(column);
    }

    @Override
    protected long row() {
        return numbering.applyAsLong(count);
    }
}
