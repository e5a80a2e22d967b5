package io.dualgap.formats.instances;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FilePart;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.RowCursor;
import io.dualgap.formats.table.TableRequest;
import io.dualgap.methods.shard.Batches;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** The links or the demands of SNDlib or REPETITA files, whichever the layout asks for. Each file is one part. */
public final class InstanceTable extends FileTable {

    private static final Header ENDS = new Header(List.of("src", "dst"));
    private static final Header DEMANDS = new Header(List.of("src", "dst", "demand"));
    private static final Header SERIES = new Header(List.of("src", "dst", "demand", "time"));
    /** A series is thousands of small files. */
    private static final int MAX_TASKS = 64;

    private final Syntax syntax;

    /** How the files are written. */
    public enum Syntax {
        SNDLIB_NATIVE,
        SNDLIB_XML,
        REPETITA;

        private String noun() {
            return this == REPETITA ? "a REPETITA file" : "an SNDlib file";
        }

        private Instance read(InputFile file, Configuration hadoop, ReadOptions options) {
            Instance instance = new Instance(file, NumberStyle.ofWords(file, hadoop, options));
            switch (this) {
                case REPETITA -> RepetitaReader.read(file, hadoop, instance);
                case SNDLIB_NATIVE -> new SndlibReader(file, instance).readNative(hadoop);
                default -> new SndlibReader(file, instance).readXml(hadoop);
            }
            return instance;
        }
    }

    public InstanceTable(TableRequest request, Syntax syntax) {
        super(request, headerFor(request, syntax), request.files());
        this.syntax = syntax;
    }

    private static Header headerFor(TableRequest request, Syntax syntax) {
        if (request.layout().test().accepts(ENDS)) {
            InputFile.only(request.files(), request.name(), syntax.noun());
            return syntax == Syntax.REPETITA ? RepetitaReader.LINKS : SndlibReader.LINKS;
        } else if (request.layout().test().accepts(DEMANDS)) {
            return request.files().size() > 1 && syntax != Syntax.REPETITA ? SERIES : DEMANDS;
        }
        throw request.refusal(syntax.noun());
    }

    @Override
    protected int tasks() {
        return Math.min(partFiles().size(), MAX_TASKS);
    }

    @Override
    protected Opener opener() {
        Syntax kind = syntax;
        Header header = header();
        Configuration hadoop = spark().sparkContext().hadoopConfiguration();
        String unit = header.equals(SERIES)
                ? kind.read(partFiles().get(0), hadoop, options()).unit()
                : "";
        return part -> open(part, kind, header, unit);
    }

    private static Cursor open(FilePart part, Syntax syntax, Header header, String unit) {
        Instance instance = syntax.read(part.file(), part.hadoop(), part.options());
        boolean demands = header.equals(DEMANDS);
        List<Instance.Line> lines =
                header.equals(SERIES) ? instance.timedDemands(unit) : demands ? instance.demands() : instance.links();
        if (lines.isEmpty() && !header.equals(SERIES)) {
            String wanted = demands ? "demands" : "links";
            throw part.file().error(1, "expected " + wanted + ", but this is " + syntax.noun() + " with none");
        }
        Iterator<Row> rows = Batches.map(
                lines.iterator(), line -> RowFactory.create(line.cells().toArray()));
        LongUnaryOperator numbering =
                count -> count == 0 ? 1 : lines.get((int) count - 1).number();
        return new RowCursor(rows, numbering, header, Set.of(), part.options(), part.places(), part.index());
    }
}
