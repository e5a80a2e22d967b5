package io.dualgap.io;

/** Shows another cursor's rows in another shape, at the same places. */
abstract class CursorView extends Cursor {
    final Cursor rows;

    CursorView(Header header, Cursor rows) {
        super(header, rows);
        this.rows = rows;
    }

    @Override
    final long row() {
        return rows.row();
    }

    @Override
    final void close() {
        rows.close();
    }
}
