package io.dualgap.formats.instances;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.table.Header;
import io.dualgap.text.Quoted;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads REPETITA's sections NODES, EDGES and DEMANDS: each a line with its size, a header that begins with
 * {@code label}, and a row a line. Links and demands name a node by its position from 0, and so that is its id.
 */
final class RepetitaReader {
    static final Header LINKS = new Header(List.of("link", "src", "dst", "weight", "capacity"));

    private static final Pattern SECTION = Pattern.compile("(?i)(NODES|EDGES|DEMANDS)(?:\\h++(\\d{1,18}))?");
    private static final List<String> LINK_COLUMNS = List.of("label", "src", "dest", "weight", "bw", "delay");
    private static final List<String> DEMAND_COLUMNS = List.of("label", "src", "dest", "bw");
    private static final int MAX_WORDS = 100;

    private final InputFile file;
    private final Lines lines;
    private final Instance instance;
    private List<String> columns = List.of();
    private OptionalLong declared = OptionalLong.empty();
    private long sectionLine;
    private long rows;
    private long nodes;

    private RepetitaReader(InputFile file, Lines lines, Instance instance) {
        this.file = file;
        this.lines = lines;
        this.instance = instance;
    }

    static void read(InputFile file, Configuration hadoop, Instance instance) {
        try (Lines lines = new Lines(file, hadoop)) {
            RepetitaReader reader = new RepetitaReader(file, lines, instance);
            while (lines.nextContent("#%")) {
                reader.take(lines.text());
            }
            reader.endSection();
        }
    }

    private void take(String text) {
        Matcher section = SECTION.matcher(text);
        List<String> words = Whitespace.words(text, "", MAX_WORDS);
        if (section.matches()) {
            endSection();
            declared =
                    section.group(2) == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(section.group(2)));
            sectionLine = lines.number();
        } else if (columns.isEmpty()) {
            columns = words.stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
        } else if (!words.equals(columns)) {
            rows++;
            takeRow(words);
        }
    }

    private void takeRow(List<String> words) {
        if (columns.equals(List.of("label", "x", "y"))) {
            nodes++;
        } else if (!columns.containsAll(DEMAND_COLUMNS)) {
            throw lines.error("expected the columns " + Quoted.list(LINK_COLUMNS) + " or " + Quoted.list(DEMAND_COLUMNS)
                    + " above this row, but found " + Quoted.list(columns));
        } else if (words.size() != columns.size()) {
            throw lines.error(words.size() + " values, but the header has " + columns.size());
        } else if (columns.contains("weight")) {
            instance.addLink(
                    lines.number(),
                    List.of(
                            words.get(columns.indexOf("label")),
                            node(words, "src"),
                            node(words, "dest"),
                            number(words, "weight"),
                            number(words, "bw")));
        } else {
            instance.addDemand(lines.number(), node(words, "src"), node(words, "dest"), number(words, "bw"));
        }
    }

    private double number(List<String> words, String column) {
        return instance.number(lines.number(), column, words.get(columns.indexOf(column)));
    }

    private String node(List<String> words, String column) {
        String id = words.get(columns.indexOf(column));
        if (nodes > 0 && id.matches("\\d{1,18}") && Long.parseLong(id) >= nodes) {
            throw lines.error("there is no node " + id + ": the " + nodes + " nodes are numbered from 0");
        }
        return id;
    }

    private void endSection() {
        if (declared.orElse(rows) != rows) {
            throw file.error(sectionLine, "the section promises " + declared.orElse(0) + " rows, but has " + rows);
        }
        columns = List.of();
        rows = 0;
    }
}
