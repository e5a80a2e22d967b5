package io.dualgap.io;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** The links of an undirected graph: each row, and then its way back unless the table lists that itself. */
final class TwoWayTable extends FileTable {
    private static final int BYTES_OF_LINK = 600;

    private final FileTable edges;
    private final boolean everyRow;
    private boolean anyRow;
    private final Set<List<String>> listed = new HashSet<>();

    private TwoWayTable(FileTable edges, boolean everyRow) {
        super(edges.spark(), edges.name(), edges.options());
        this.edges = edges;
        this.everyRow = everyRow;
        edges.forEachPart(cursor -> {
            int src = cursor.find(Column.SRC);
            int dst = cursor.find(Column.DST);
            BooleanSupplier undirected = GraphBanner.undirectedRow(cursor);
            while (cursor.next()) {
                anyRow |= undirected.getAsBoolean();
                InputLimits.checkHeld(listed.size(), BYTES_OF_LINK, "links", cursor::error);
                listed.add(List.of(cursor.id(src), cursor.id(dst)));
            }
        });
    }

    /** The table itself, if neither its comments nor any of its rows call an edge undirected. */
    static FileTable ifUndirected(FileTable edges, GraphBanner banner) {
        boolean everyRow = banner.direction() != GraphBanner.Direction.DIRECTED;
        if (!everyRow && edges.header().findNamed(GraphBanner.TYPE) == Header.ABSENT) {
            return edges;
        }
        TwoWayTable links = new TwoWayTable(edges, everyRow);
        return everyRow || links.anyRow ? links : edges;
    }

    @Override
    public Header header() {
        return edges.header();
    }

    @Override
    List<InputFile> partFiles() {
        return edges.partFiles();
    }

    @Override
    Opener opener() {
        Opener own = edges.opener();
        Set<List<String>> pairs = listed;
        boolean all = everyRow;
        return (part, hadoop) -> new BothWays(own.open(part, hadoop), pairs, all);
    }

    private static final class BothWays extends CursorView {
        private final Set<List<String>> listed;
        private final BooleanSupplier undirected;
        private final int src;
        private final int dst;
        private boolean back = true;

        BothWays(Cursor rows, Set<List<String>> listed, boolean everyRow) {
            super(rows.header(), rows);
            this.listed = listed;
            this.undirected = everyRow ? () -> true : GraphBanner.undirectedRow(rows);
            this.src = rows.find(Column.SRC);
            this.dst = rows.find(Column.DST);
        }

        @Override
        public boolean next() {
            back = !back && undirected.getAsBoolean() && !listed.contains(List.of(rows.id(dst), rows.id(src)));
            if (back && header().has(Column.LINK)) {
                throw error("the file calls this link undirected, but its way back has no row, and so no id");
            }
            return back || rows.next();
        }

        @Override
        public String text(int column) {
            return rows.text(back && column == src ? dst : back && column == dst ? src : column);
        }

        @Override
        public double numberOrNaN(int column) {
            return rows.numberOrNaN(column);
        }

        @Override
        public String unit(int column) {
            return rows.unit(column);
        }
    }
}
