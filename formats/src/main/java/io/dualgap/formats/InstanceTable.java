package io.dualgap.formats;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.instances.Instance;
import io.dualgap.formats.instances.RepetitaReader;
import io.dualgap.formats.instances.SndlibReader;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.TypedCursor;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** The links or the demands of SNDlib or REPETITA files, whichever the layout asks for. Each file is one part. */
final class InstanceTable extends FileTable {
    private static final Header ENDS = new Header(List.of("src", "dst"));
    private static final Header DEMANDS = new Header(List.of("src", "dst", "demand"));
    private static final Header SERIES = new Header(List.of("src", "dst", "demand", "time"));

    /** A series is thousands of small files. */
    private static final int MAX_TASKS = 64;

    private final List<InputFile> files;
    private final FileFormat format;
    private final Header header;

    InstanceTable(Input input, Layout layout, ReadOptions options) {
        super(input.spark(), input.path(), options);
        this.format = input.format();
        if (layout.test().accepts(ENDS)) {
            this.files = List.of(input.only());
            this.header = format == FileFormat.REPETITA ? RepetitaReader.LINKS : SndlibReader.LINKS;
        } else if (layout.test().accepts(DEMANDS)) {
            this.files = input.files();
            this.header = files.size() > 1 && format != FileFormat.REPETITA ? SERIES : DEMANDS;
        } else {
            throw input.refusal(layout);
        }
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<InputFile> partFiles() {
        return files;
    }

    @Override
    public int tasks() {
        return Math.min(files.size(), MAX_TASKS);
    }

    @Override
    public Opener opener() {
        List<InputFile> parts = files;
        FileFormat kind = format;
        Header names = header;
        ReadOptions options = options();
        RowPlaces places = places();
        String unit = names.equals(SERIES)
                ? read(parts.get(0), kind, spark().sparkContext().hadoopConfiguration(), options)
                        .unit()
                : "";
        return (part, hadoop) -> {
            Instance instance = read(parts.get(part), kind, hadoop, options);
            List<Instance.Line> rows = names.equals(SERIES)
                    ? instance.timedDemands(unit)
                    : rows(instance, parts.get(part), kind, names.equals(DEMANDS));
            return new Rows(rows, names, options, places, part);
        };
    }

    private static Instance read(InputFile file, FileFormat format, Configuration hadoop, ReadOptions options) {
        Instance instance = new Instance(file, NumberStyle.ofWords(file, hadoop, options));
        switch (format) {
            case REPETITA -> RepetitaReader.read(file, hadoop, instance);
            case SNDLIB -> new SndlibReader(file, instance).readNative(hadoop);
            default -> new SndlibReader(file, instance).readXml(hadoop);
        }
        return instance;
    }

    private static List<Instance.Line> rows(Instance instance, InputFile file, FileFormat format, boolean demands) {
        List<Instance.Line> rows = demands ? instance.demands() : instance.links();
        if (rows.isEmpty()) {
            throw file.error(
                    1, "expected " + (demands ? "demands" : "links") + ", but this is " + format.noun() + " with none");
        }
        return rows;
    }

    private static final class Rows extends TypedCursor {
        private final Iterator<Instance.Line> rows;
        private Instance.Line current = new Instance.Line(1, List.of());

        Rows(List<Instance.Line> rows, Header header, ReadOptions options, RowPlaces places, int part) {
            super(header, options, places, part);
            this.rows = rows.iterator();
        }

        @Override
        public boolean next() {
            boolean more = rows.hasNext();
            current = more ? rows.next() : current;
            return more;
        }

        @Override
        public Object value(int column) {
            return current.cells().get(column);
        }

        @Override
        public long row() {
            return current.number();
        }
    }
}
