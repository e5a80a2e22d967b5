package io.dualgap.formats.table;

import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.RowPlaces;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;

/** Undirected links, or symmetric pairs: each row, and then its way back unless the table lists that itself. */
public final class TwoWayTable extends Table {
    private static final int BYTES_OF_LINK = 600;

    private static final String TYPE = "type";

    private final Table edges;
    private final boolean everyRow;
    private boolean anyRow;
    private final Set<List<String>> listed = new HashSet<>();

    public TwoWayTable(Table edges, boolean everyRow) {
        super(edges.spark(), edges.name(), edges.header(), edges.options());
        this.edges = edges;
        this.everyRow = everyRow;
        edges.forEachPart(cursor -> {
            int src = cursor.find(Column.SRC);
            int dst = cursor.find(Column.DST);
            BooleanSupplier undirected = undirectedRow(cursor);
            while (cursor.next()) {
                anyRow |= undirected.getAsBoolean();
                InputLimits.checkHeld(listed.size(), BYTES_OF_LINK, "rows", cursor::error);
                listed.add(pair(cursor, src, dst));
            }
        });
    }

    /** The table itself, unless every row is undirected or some say that they are. */
    public static Table ifUndirected(Table edges, boolean everyRow) {
        if (!everyRow && edges.header().findNamed(TYPE) == Header.ABSENT) {
            return edges;
        }
        TwoWayTable links = new TwoWayTable(edges, everyRow);
        return everyRow || links.anyRow ? links : edges;
    }

    /** Whether the cursor's current row calls its own edge undirected, as Gephi's column {@code Type} does. */
    public static BooleanSupplier undirectedRow(Cursor cursor) {
        int type = cursor.header().findNamed(TYPE);
        return () -> type != Header.ABSENT && cursor.text(type).equalsIgnoreCase("undirected");
    }

    private static List<String> pair(Cursor row, int from, int to) {
        return List.of(row.id(from), row.id(to), row.text(row.find(Column.TIME)), row.text(row.find(Column.DATE)));
    }

    @Override
    public RowPlaces places() {
        return edges.places();
    }

    @Override
    public <T> JavaRDD<T> mapParts(FlatMapFunction<Cursor, T> reader) {
        Set<List<String>> pairs = listed;
        boolean all = everyRow;
        return edges.mapParts(rows -> reader.call(new BothWays(rows, pairs, all)));
    }

    @Override
    public void forEachPart(Consumer<Cursor> reader) {
        edges.forEachPart(rows -> reader.accept(new BothWays(rows, listed, everyRow)));
    }

    private static final class BothWays extends CursorView {
        private final Set<List<String>> listed;
        private final BooleanSupplier undirected;
        private final boolean named;
        private final int src;
        private final int dst;
        /** For each column, the one that says the same of the other end, or else itself. */
        private final int[] opposites;

        private boolean onRow;
        private boolean back;

        BothWays(Cursor rows, Set<List<String>> listed, boolean everyRow) {
            super(rows.header(), rows);
            this.listed = listed;
            this.named = header().has(Column.LINK);
            this.undirected = everyRow ? () -> true : undirectedRow(rows);
            this.src = rows.find(Column.SRC);
            this.dst = rows.find(Column.DST);
            this.opposites = IntStream.range(0, header().size()).toArray();
            oppose(src, dst);
            oppose(rows.find(Column.SRC_PORT), rows.find(Column.DST_PORT));
            oppose(rows.find(Column.SRC_ADDRESS), rows.find(Column.DST_ADDRESS));
        }

        private void oppose(int one, int other) {
            if (one != Header.ABSENT) {
                opposites[one] = other;
            }
            if (other != Header.ABSENT) {
                opposites[other] = one;
            }
        }

        @Override
        public boolean next() {
            back = onRow && !back && undirected.getAsBoolean() && !listed.contains(pair(rows, dst, src));
            if (back && named) {
                throw error("the file says that this row holds both ways, but its way back has no row, and so no id");
            }
            onRow = back || rows.next();
            return onRow;
        }

        @Override
        public String text(int column) {
            return rows.text(back && column != Header.ABSENT ? opposites[column] : column);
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
