package io.dualgap.formats;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.delimited.Dialect;
import io.dualgap.formats.delimited.TextTable;
import io.dualgap.formats.file.FileHead;
import io.dualgap.formats.file.FileListing;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.PathAliases;
import io.dualgap.formats.graph.GmlReader;
import io.dualgap.formats.graph.GraphBanner;
import io.dualgap.formats.graph.GraphDocument;
import io.dualgap.formats.graph.GraphMlReader;
import io.dualgap.formats.igp.RouterNetwork;
import io.dualgap.formats.instances.InstanceTable;
import io.dualgap.formats.instances.TntpTable;
import io.dualgap.formats.omx.OmxChoice;
import io.dualgap.formats.omx.OmxTable;
import io.dualgap.formats.parquet.ParquetTable;
import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.PartitionedTable;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.table.TableRequest;
import io.dualgap.formats.table.TwoWayTable;
import io.dualgap.formats.workbook.Workbook;
import io.dualgap.partitioning.ClassicSession;
import io.dualgap.partitioning.FileFailure;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** The files that a path stands for, and their format. Every reader of a job's input begins here. */
public record Input(SparkSession spark, String path, List<InputFile> files, FileFormat format) {
    public static Input of(SparkSession spark, String path) {
        if (NamedInputs.frame(path).isPresent()) {
            return new Input(spark, path, List.of(), FileFormat.FRAME);
        }
        List<InputFile> files = files(spark, path);
        return new Input(
                spark, path, files, FileFormat.of(files, spark.sparkContext().hadoopConfiguration()));
    }

    /** The files of a path, for tasks to read. */
    public static List<InputFile> files(SparkSession spark, String path) {
        JavaSparkContext context =
                JavaSparkContext.fromSparkContext(ClassicSession.required(spark).sparkContext());
        return InputFile.forTasks(context, files(path, context.hadoopConfiguration()));
    }

    /**
     * The files that a file, folder or glob stands for, in order of name, without the hidden ones. A workbook's path
     * may end in {@code #} and the name of a sheet, and an OMX file's in that of a matrix.
     */
    public static List<InputFile> files(String pattern, Configuration hadoop) {
        if (NamedInputs.frame(pattern).isPresent()) {
            return List.of();
        }
        Optional<NamedInputs.Saved> saved = NamedInputs.file(pattern);
        if (saved.isPresent()) {
            return List.of(saved.get()
                    .as(pattern, listed(saved.get().location(), hadoop, true).get(0)));
        }
        String location = PathAliases.locationOf(pattern, hadoop);
        return listed(location, hadoop, true).stream()
                .map(file -> file.name().equals(location) ? file.called(pattern) : file)
                .toList();
    }

    public static boolean exists(String pattern, Configuration hadoop) {
        return NamedInputs.frame(pattern).isPresent()
                || NamedInputs.file(pattern).isPresent()
                || !listed(pattern, hadoop, false).isEmpty();
    }

    private static List<InputFile> listed(String pattern, Configuration hadoop, boolean required) {
        try {
            FileListing listing = new FileListing(pattern, hadoop);
            List<InputFile> files = listing.files();
            for (int mark = pattern.indexOf('#', 1);
                    files.isEmpty() && mark > 0;
                    mark = pattern.indexOf('#', mark + 1)) {
                String sheet = pattern.substring(mark + 1);
                files = new FileListing(pattern.substring(0, mark), hadoop)
                        .files().stream()
                                .flatMap(file -> partOf(file, sheet, hadoop))
                                .toList();
            }
            InputException.require(
                    !required || !files.isEmpty(),
                    pattern + ": no such file"
                            + listing.implied()
                                    .map(place -> " at " + place + "; a path on this machine is file:///PATH")
                                    .orElse(""));
            return files;
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(pattern + ": cannot be read: " + FileFailure.reason(e));
        }
    }

    private static Stream<InputFile> partOf(InputFile file, String name, Configuration hadoop) {
        return switch (FileFormat.of(file, hadoop)) {
            case XLSX -> Stream.of(Workbook.named(file, name, hadoop));
            case OMX -> Stream.of(file.sheet(new OmxChoice(name)));
            default -> Stream.empty();
        };
    }

    /** Opens a file, folder or glob as a table, and checks its header. */
    public static Table table(SparkSession spark, String path, Layout layout, ReadOptions options) {
        return of(spark, path).table(layout, options);
    }

    public Configuration hadoop() {
        return spark.sparkContext().hadoopConfiguration();
    }

    public JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    /** The one file of a format that cannot come in parts. */
    public InputFile only() {
        return InputFile.only(files, path, format.noun());
    }

    public void require(String expected, FileFormat... formats) {
        if (!List.of(formats).contains(format)) {
            throw refusal(expected);
        }
    }

    public InputException refusal(String expected) {
        return format.refusal(files.get(0), expected);
    }

    /** With each workbook narrowed to the sheet that holds this table, unless the path has named one. */
    public Input withSheetFor(Layout layout) {
        if (format != FileFormat.XLSX || files.get(0).isSheet()) {
            return this;
        }
        List<InputFile> sheets = files.stream()
                .map(file -> Workbook.sheetFor(file, layout, hadoop()))
                .toList();
        return new Input(spark, path, sheets, format);
    }

    /** Whether this is a table of the layout, where it could also be in a format that has no header. */
    public boolean hasHeader(Layout layout) {
        return format.hasSchema() || Dialect.hasHeader(files.get(0), hadoop(), withFolders(layout));
    }

    /** The first characters of the first file. */
    public String head() {
        return files.get(0).head(hadoop(), InputFile.BUFFER);
    }

    /** Of all the files, on disk. */
    public double bytes() {
        return files.stream().mapToDouble(InputFile::length).sum();
    }

    /** What the comments at the top say of a graph. */
    public GraphBanner banner() {
        return format.hasSchema() ? GraphBanner.NONE : GraphBanner.of(files, hadoop());
    }

    /** Reads GraphML, or else GML. */
    public GraphDocument graph() {
        return format == FileFormat.GRAPHML ? GraphMlReader.read(only(), hadoop()) : GmlReader.read(only(), hadoop());
    }

    /** Reads an IS-IS database, or else one of OSPF. */
    public RouterNetwork routers() {
        return format == FileFormat.ISIS
                ? RouterNetwork.fromIsis(files, hadoop())
                : RouterNetwork.fromOspf(files, hadoop());
    }

    /** Opens the table, and checks its header. A table of pairs that a comment calls symmetric is completed. */
    public Table table(Layout layout, ReadOptions options) {
        Table table = open(layout, options);
        return layout.square().cells().isPresent()
                        && format == FileFormat.TEXT
                        && GraphBanner.saysSymmetric(FileHead.of(files.get(0), hadoop()))
                ? new TwoWayTable(table, true)
                : table;
    }

    /** As {@link #table}, for directed links. An edge is two of them where a comment or its row calls it undirected. */
    public Table links(Layout layout, ReadOptions options) {
        return TwoWayTable.ifUndirected(open(layout, options), banner().direction() != GraphBanner.Direction.DIRECTED);
    }

    private Table open(Layout layout, ReadOptions options) {
        if (format == FileFormat.FRAME) {
            return Table.of(NamedInputs.frame(path).orElseThrow(), path, layout, options);
        }
        TableRequest request = new TableRequest(spark, path, files, layout, options);
        FileTable table = switch (format) {
            case PARQUET -> ParquetTable.of(request);
            case SAVED_FRAME -> new TextTable(request);
            case OMX -> OmxTable.of(request);
            case SNDLIB -> new InstanceTable(request, InstanceTable.Syntax.SNDLIB_NATIVE);
            case SNDLIB_XML -> new InstanceTable(request, InstanceTable.Syntax.SNDLIB_XML);
            case REPETITA -> new InstanceTable(request, InstanceTable.Syntax.REPETITA);
            case TEXT, EXPORT, TNTP, XLSX -> withSheetFor(layout).text(layout, options);
            default -> throw refusal("the columns " + layout.description());
        };
        return files.stream().allMatch(file -> PartitionedTable.columns(file).isEmpty())
                ? table
                : new PartitionedTable(table);
    }

    private FileTable text(Layout layout, ReadOptions options) {
        TableRequest request = new TableRequest(spark, path, files, withFolders(layout), options);
        return TntpTable.of(request).orElseGet(() -> new TextTable(request));
    }

    /** The layout, which also takes a header that the columns in the folders' names complete. */
    private Layout withFolders(Layout layout) {
        InputFile first = files.get(0);
        return PartitionedTable.columns(first).isEmpty()
                ? layout
                : layout.orElse(header -> layout.test().accepts(PartitionedTable.widened(first, header)));
    }
}
