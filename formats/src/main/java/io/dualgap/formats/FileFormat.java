package io.dualgap.formats;

import io.dualgap.InputException;
import io.dualgap.formats.file.FileHead;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.igp.RouterNetwork;
import io.dualgap.formats.instances.TntpTable;
import io.dualgap.formats.monitoring.Export;
import io.dualgap.formats.omx.OmxChoice;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** What a file is, as its first bytes show. Every reader asks here, and refuses a format that is not its own. */
public enum FileFormat {
    PARQUET("a Parquet file", head -> head.begins("PAR1\u0015")),
    /** One of the {@link NamedInputs}, which has no files. */
    FRAME("a data frame", head -> false),
    /** One of them that was saved as CSV. Nothing about its form is guessed. */
    SAVED_FRAME("a data frame", head -> head.file().isFrame()),
    OPEN_DOCUMENT(
            "an OpenDocument file; save it as .xlsx or CSV",
            head -> head.begins("PK\3\4") && head.bytes().contains("vnd.oasis.opendocument")),
    XLSX(
            "an Excel workbook",
            head -> head.begins("PK\3\4")
                    && Stream.of("[Content_Types].xml", "_rels/", "docProps/", "xl/")
                            .anyMatch(head.bytes()::contains)),
    XLS(
            "an old Excel workbook (.xls), or one with a password; save it as plain .xlsx or CSV",
            head -> head.begins("\u00D0\u00CF\u0011\u00E0")),
    ARCHIVE(
            "an archive; unpack it",
            head -> head.begins("PK\3\4")
                    || head.begins("7z\u00BC\u00AF")
                    || head.bytes().startsWith("ustar\0", 257)
                    || head.bytes().startsWith("ustar  \0", 257)),
    ORC("an ORC file; write it as Parquet", head -> head.begins("ORC") && head.isBinary()),
    AVRO("an Avro file; write it as Parquet", head -> head.begins("Obj\1")),
    ARROW("an Arrow or Feather file; write it as Parquet", head -> head.begins("ARROW1\0")),
    NUMPY("a NumPy array; write it as text", head -> head.begins("\u0093NUMPY")),
    MATLAB("a MATLAB file", head -> head.begins("MATLAB ") && head.isBinary()),
    OMX("an OMX or HDF5 file", head -> head.begins("\u0089HDF")),
    BINARY("a binary file, not text", FileHead::isBinary),
    MATRIX_MARKET("a Matrix Market file", head -> head.comments().stream().anyMatch(FileFormat::isMarketBanner)),
    EXPORT(
            "the export of a monitoring tool",
            head -> Export.of(head.file(), head.hadoop()).isPresent()),
    ISIS("a router's IS-IS database", anywhere(RouterNetwork.SIGNS_OF_ISIS)),
    OSPF("a router's OSPF database", anywhere(RouterNetwork.SIGNS_OF_OSPF)),
    ISIS_JSON(
            "FRRouting's IS-IS database as JSON, which loses adjacencies; save the text of show isis database detail",
            anywhere("\"areas\":\\s*+\\[\\s*+\\{\\s*+\"area\":\\s*+\\{[^}]*+},\\s*+\"levels\":")),
    TNTP("a TNTP file", anywhere(TntpTable.METADATA)),
    GRAPHML("a GraphML file", markup("<(\\w++:)?graphml")),
    SNDLIB_XML("an SNDlib file", markup("sndlib\\.zib\\.de/|<networkStructure")),
    XML("an XML or HTML file", opening("(?i)<(\\?xml|!doctype|html|gexf)")),
    GML("a GML file", anywhere("(?m)^\\h*+graph\\s*+\\[(?![^\\s\\]]++\\])")),
    SNDLIB("an SNDlib file", opening("(?i)\\?SNDlib native|(META|NODES|LINKS|DEMANDS)\\h*+\\(\\h*+(\\n|$)")),
    REPETITA(
            "a REPETITA file",
            opening("(?i)(NODES|EDGES|DEMANDS)(\\h++\\d++)?\\nlabel\\h|label src dest (weight bw delay|bw)\\n")),
    PAJEK("a Pajek file", opening("(?i)\\*(vertices\\h++\\d|network\\b)")),
    DIMACS("a DIMACS file", opening("[cp]\\b").and(anywhere("(?m)^p\\h++[a-z]++\\h++\\d++\\h++\\d"))),
    DOT("a Graphviz file", anywhere("(?im)^(strict\\h++)?(di)?graph(\\h++(\"[^\"\\n]*+\"|\\w++))?\\s*+\\{")),
    HARWELL_BOEING(
            "a Harwell-Boeing file; write it as Matrix Market",
            opening("(?i).*+\\n[\\d ]++\\n[rcip][suhzr][ae]( ++\\d++){3}")),
    ARFF("an ARFF file; write it as CSV", opening("(?i)@relation\\h")),
    JSON("a JSON file", opening("\\{\\s*+\"|\\[\\s*+[\\[{\"]")),
    METIS(
            "a METIS graph, or looks like one; a list of edges may say that it is not with the header src dst",
            FileHead::listsNeighbours),
    LIBSVM("LIBSVM data", FileHead::listsFeatures),
    /** Text that does not say what it is: a table, a list of edges, or a column of numbers. */
    TEXT("plain text", head -> true);

    private static final Pattern MARKET_BANNER = Pattern.compile("(?i)%++\\h?matrixmarket");

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // The tests hold no state.
    private final Predicate<FileHead> test;

    FileFormat(String description, Predicate<FileHead> test) {
        this.description = description;
        this.test = test;
    }

    private static Predicate<FileHead> anywhere(String regex) {
        Pattern pattern = Pattern.compile(regex);
        return head -> pattern.matcher(head.text()).find();
    }

    /** What follows the comments begins so. */
    private static Predicate<FileHead> opening(String regex) {
        Pattern pattern = Pattern.compile(regex);
        return head -> pattern.matcher(head.content()).lookingAt();
    }

    private static Predicate<FileHead> markup(String regex) {
        return opening("<").and(anywhere(regex));
    }

    public static boolean isMarketBanner(String line) {
        return MARKET_BANNER.matcher(line).lookingAt();
    }

    public static FileFormat of(InputFile file, Configuration hadoop) {
        if (file.isSheet()) {
            return file.sheet().orElseThrow() instanceof OmxChoice ? OMX : XLSX;
        }
        FileHead head = FileHead.of(file, hadoop);
        return Stream.of(values())
                .filter(format -> format.test.test(head))
                .findFirst()
                .orElseThrow();
    }

    /** The format that the files of one input share. */
    static FileFormat of(List<InputFile> files, Configuration hadoop) {
        List<FileFormat> formats = InputFile.inspect(files, file -> of(file, hadoop));
        FileFormat first = formats.get(0);
        for (int k = 1; k < formats.size(); k++) {
            FileFormat other = formats.get(k);
            if (!other.goesWith(first)) {
                throw new InputException("the files of one input must have one format, but "
                        + files.get(0).name() + " is " + first.noun() + " and "
                        + files.get(k).name() + " is " + other.noun());
            }
        }
        return formats.stream().filter(format -> format != TEXT).findFirst().orElse(TEXT);
    }

    /** LIBSVM rows that are labels alone pass for plain text, and some monitoring tools export tables. */
    private boolean goesWith(FileFormat other) {
        Set<FileFormat> both = EnumSet.of(this, other);
        return Set.of(TEXT, LIBSVM).containsAll(both) || Set.of(TEXT, EXPORT).containsAll(both) || this == other;
    }

    /** Whether its columns are known, so that there is no text to examine. */
    public boolean hasSchema() {
        return this == PARQUET || this == FRAME || this == SAVED_FRAME;
    }

    String noun() {
        return description.replaceFirst(";.*", "");
    }

    /** The error for a file of this format where something else is expected. */
    public InputException refusal(InputFile file, String expected) {
        return file.error(1, "expected " + expected + ", but this is " + description);
    }
}
