package io.dualgap.formats.table;

/** Shows another cursor's rows in another shape, at the same places. */
public abstract class CursorView extends Cursor {
    protected final Cursor rows;

    protected CursorView(Header header, Cursor rows) {
        super(header, rows);
        this.rows = rows;
    }

    @Override
    protected final long row() {
        return rows.row();
    }

    @Override
    public final void close() {
        rows.close();
    }
}
