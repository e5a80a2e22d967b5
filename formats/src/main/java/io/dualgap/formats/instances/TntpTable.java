package io.dualgap.formats.instances;

import io.dualgap.formats.table.FileTable;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.TableRequest;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The links, trips or nodes of TNTP files. Each file is one part. */
public final class TntpTable extends FileTable {

    /** A regular expression that is found in the metadata of a network or of trips. */
    public static final String METADATA = "(?im)^\\h*+<(NUMBER OF|END OF METADATA|FIRST THRU)";

    private static final int HEAD = 1 << 13;
    /** A declared total may have been summed before its terms were rounded. */
    private static final double ROUNDING = 1e-5;

    private final String head;

    private TntpTable(TableRequest request, Header header, String head) {
        super(request, header, request.files());
        this.head = head;
    }

    /** If the files are TNTP, the kind of table that the layout asks for. */
    public static Optional<FileTable> of(TableRequest request) {
        String head = request.files().get(0).head(request.hadoop(), HEAD);
        Layout.HeaderTest test = request.layout().test();
        if (TntpCursor.NODES_START.matcher(head).lookingAt() && test.accepts(TntpCursor.NODES)) {
            return Optional.of(new TntpTable(request, TntpCursor.NODES, head));
        }
        if (!Pattern.compile(METADATA).matcher(head).find()) {
            return Optional.empty();
        }
        Header header = Stream.of(TntpCursor.LINKS, TntpCursor.TRIPS)
                .filter(test::accepts)
                .findFirst()
                .orElseThrow(() -> request.refusal("a TNTP file"));
        return Optional.of(new TntpTable(request, header, head));
    }

    @Override
    public List<String> checkDeclared(String key, DoubleSupplier found) {
        Matcher line = Pattern.compile("(?im)^\\h*+<" + key + ">\\h*+(\\d++(?:\\.\\d++)?)\\h*+$")
                .matcher(head);
        if (partFiles().size() > 1 || !line.find()) {
            return List.of();
        }
        double declared = Double.parseDouble(line.group(1));
        double actual = found.getAsDouble();
        return Math.abs(actual - declared) <= ROUNDING * actual
                ? List.of()
                : List.of(String.format(
                        Locale.ROOT, "%s declares a %s of %.0f, but has %.0f", name(), key, declared, actual));
    }

    @Override
    protected Opener opener() {
        Header header = header();
        return part -> new TntpCursor(part, header);
    }
}
