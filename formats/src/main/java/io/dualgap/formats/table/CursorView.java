package io.dualgap.formats.table;

/** Shows another cursor's rows in another shape, at the same places. */
public abstract class CursorView extends Cursor {
    public final Cursor rows;

    public CursorView(Header header, Cursor rows) {
        super(header, rows);
        this.rows = rows;
    }

    @Override
    public final long row() {
        return rows.row();
    }

    @Override
    public final void close() {
        rows.close();
    }
}
