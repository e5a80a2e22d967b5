package io.dualgap.formats.table;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** A column that a reader looks for, under its own name or a usual synonym. Earlier names take precedence. */
public record Column(List<String> names) implements Serializable {
    public static final Column TIME = of("time", "timestamp", "datetime", "date", "slot", "epoch", "datum", "clock");
    public static final Column DATE = of("date", "day", "datum");
    public static final Column LINK = of("link", "linkid", "linkname", "interface", "id", "name");
    public static final Column SRC = of(
            "src",
            "source",
            "from",
            "origin",
            "tail",
            "fromnode",
            "initnode",
            "srcnode",
            "sourcenode",
            "srcid",
            "sourceid",
            "fromid",
            "originid",
            "fromnodeid",
            "fromzone",
            "originzone",
            "ozoneid");
    public static final Column DST = of(
            "dst",
            "destination",
            "target",
            "to",
            "dest",
            "head",
            "tonode",
            "termnode",
            "dstnode",
            "targetnode",
            "destinationnode",
            "dstid",
            "targetid",
            "toid",
            "destinationid",
            "tonodeid",
            "tozone",
            "destinationzone",
            "dzoneid");

    /** Where a link is plugged in. */
    public static final Column SRC_PORT = of("srcport", "sourceport", "fromport", "srcinterface", "sourceinterface");

    public static final Column DST_PORT =
            of("dstport", "destinationport", "targetport", "toport", "dstinterface", "destinationinterface");
    public static final Column SRC_ADDRESS = of("srcaddress", "sourceaddress", "srcaddr");
    public static final Column DST_ADDRESS = of("dstaddress", "destinationaddress", "targetaddress", "dstaddr");

    public static final Column NODE = of("node", "nodeid", "router", "zone", "pop", "id", "name");

    /** What monitoring tools call the name of a series. */
    public static final Column SERIES = of("series", "itemid", "item");

    public static final Column DEMAND = of("demand", "volume", "traffic", "flow", "trips", "rate", "value", "bw");

    public static final Column UNIT = of("unit", "units");

    /** A class of a road's users. */
    public static final Column CLASS = of("class", "userclass", "vehicleclass");

    /** The sums that a spreadsheet adds along an edge. */
    public static final Column TOTAL =
            of("total", "totals", "sum", "grandtotal", "summe", "gesamt", "totale", "totaal");

    private static final Pattern UNIT_OR_PUNCTUATION = Pattern.compile("[(\\[].*[)\\]]|[\\s\\h_#.-]");
    private static final Pattern WORD_BREAK = Pattern.compile("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final int MAX_NAME_LENGTH = 200;

    /** Names are in lower case, with no spaces or punctuation. */
    public static Column of(String... names) {
        return new Column(List.of(names));
    }

    /** A heading in lower case, without its unit, spaces and punctuation. */
    static String plain(String heading) {
        return heading.length() > MAX_NAME_LENGTH
                ? heading
                : UNIT_OR_PUNCTUATION.matcher(heading).replaceAll("").toLowerCase(Locale.ROOT);
    }

    public boolean matches(String heading) {
        return names.contains(plain(heading));
    }

    /** Whether a heading has one of the names among its words, or is a slip of the first. */
    boolean resembles(String heading) {
        return heading.length() <= MAX_NAME_LENGTH
                && (WORD_BREAK.splitAsStream(heading).anyMatch(this::matches)
                        || new LevenshteinDistance(2).apply(plain(heading), name()) >= 0);
    }

    public String name() {
        return names.get(0);
    }
}
