package io.dualgap.io;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The links of an undirected graph: each row, and then its way back unless the table lists that itself. */
final class TwoWayTable extends FileTable {
    private static final int BYTES_OF_LINK = 600;

    private final FileTable edges;
    private final Set<List<String>> listed = new HashSet<>();

    TwoWayTable(FileTable edges) {
        super(edges.spark(), edges.name(), edges.options());
        this.edges = edges;
        edges.forEachPart(cursor -> {
            int src = cursor.find(Column.SRC);
            int dst = cursor.find(Column.DST);
            while (cursor.next()) {
                InputLimits.checkHeld(listed.size(), BYTES_OF_LINK, "links", cursor::error);
                listed.add(List.of(cursor.id(src), cursor.id(dst)));
            }
        });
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
        return (part, hadoop) -> new BothWays(own.open(part, hadoop), pairs);
    }

    private static final class BothWays extends CursorView {
        private final Set<List<String>> listed;
        private final int src;
        private final int dst;
        private boolean back = true;

        BothWays(Cursor rows, Set<List<String>> listed) {
            super(rows.header(), rows);
            this.listed = listed;
            this.src = rows.find(Column.SRC);
            this.dst = rows.find(Column.DST);
        }

        @Override
        public boolean next() {
            back = !back && !listed.contains(List.of(rows.id(dst), rows.id(src)));
            if (back && header().has(Column.LINK)) {
                throw error("a comment calls the graph undirected, but this link's way back has no row, and so no id");
            }
            return back || rows.next();
        }

        @Override
        public String text(int column) {
            return rows.text(back && column == src ? dst : back && column == dst ? src : column);
        }
    }
}
