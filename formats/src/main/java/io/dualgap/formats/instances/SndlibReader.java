package io.dualgap.formats.instances;

import io.dualgap.formats.file.Element;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.file.XmlFile;
import io.dualgap.formats.table.Header;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads an SNDlib network, in the native format or in XML. A link's weight is its routing cost, unless no link has one,
 * and its capacity is the pre-installed one. A demand is its value times its routing unit.
 *
 * <p>Whether links are directed is stated in another file. They are taken to carry traffic both ways, unless the file
 * itself lists the way back for every one.
 */
final class SndlibReader {
    static final Header LINKS = new Header(List.of("src", "dst", "weight", "capacity"));

    private static final Pattern SECTION = Pattern.compile("(\\w++)\\h*+\\(\\h*+(\\))?");
    private static final Pattern META = Pattern.compile("(\\w++)\\h*+=(.*)");
    private static final Pattern ENTRY =
            Pattern.compile("[^\\h(]++\\h*+\\(\\h*+([^\\h()]++)\\h++([^\\h()]++)\\h*+\\)(.*)");
    private static final int BYTES_OF_NODE_OR_LINK = 600;

    private final InputFile file;
    private final Instance instance;
    private final Ids nodes = new Ids();
    private final List<Link> links = new ArrayList<>();

    private record Link(long line, String src, String dst, double cost, double capacity) {}

    SndlibReader(InputFile file, Instance instance) {
        this.file = file;
        this.instance = instance;
    }

    void readNative(Configuration hadoop) {
        try (Lines lines = new Lines(file, hadoop)) {
            while (lines.nextContent("#?")) {
                Matcher section = SECTION.matcher(content(lines));
                if (!section.matches()) {
                    throw lines.error("expected a section such as 'LINKS (', but found " + Quoted.text(lines.text()));
                } else if (section.group(2) == null) {
                    readSection(section.group(1).toUpperCase(Locale.ROOT), lines);
                }
            }
        }
        finish();
    }

    private static String content(Lines lines) {
        return Whitespace.trim(lines.text().replaceFirst("\\h#.*", ""));
    }

    private void readSection(String name, Lines lines) {
        long start = lines.number();
        long depth = 1;
        while (lines.nextContent("#")) {
            String text = content(lines);
            if (depth == 1 && text.equals(")")) {
                return;
            }
            Matcher meta = META.matcher(text);
            switch (name) {
                case "NODES" -> Whitespace.words(text, "(", 1).forEach(id -> addNode(lines.number(), id));
                case "LINKS", "DEMANDS" -> readEntry(name.equals("LINKS"), text, lines);
                case "META" -> {
                    if (meta.matches()) {
                        instance.describe(meta.group(1), meta.group(2));
                    }
                }
                default ->
                    depth += text.chars()
                            .map(c -> c == '(' ? 1 : c == ')' ? -1 : 0)
                            .sum();
            }
        }
        throw file.error(start, "the section " + Quoted.text(name) + " is never closed; is the file cut short?");
    }

    private void readEntry(boolean link, String text, Lines lines) {
        Matcher entry = ENTRY.matcher(text);
        List<String> values =
                entry.matches() ? Whitespace.words(entry.group(3).replaceFirst("\\(.*", ""), "", 5) : List.of();
        if (values.size() != (link ? 4 : 3)) {
            throw lines.error("expected id ( source target ) and then "
                    + (link
                            ? "capacity, its cost, routing cost and setup cost"
                            : "routing unit, value and path length"));
        } else if (link) {
            addLink(lines.number(), entry.group(1), entry.group(2), values.get(2), values.get(0));
        } else {
            addDemand(lines.number(), entry.group(1), entry.group(2), values.get(0), values.get(1));
        }
    }

    void readXml(Configuration hadoop) {
        XmlFile.walk(file, hadoop, this::take);
        finish();
    }

    private void take(Element element, String text, Element parent) {
        Map<String, String> values = element.values();
        switch (parent.name() + "/" + element.name()) {
            case "meta/time", "meta/unit" -> instance.describe(element.name(), text);
            case "nodes/node" -> addNode(element.line(), element.get("id"));
            case "links/link" ->
                addLink(
                        element.line(),
                        element.get("source"),
                        element.get("target"),
                        values.getOrDefault("routingcost", "0"),
                        values.getOrDefault("capacity", "0"));
            case "demands/demand" ->
                addDemand(
                        element.line(),
                        element.get("source"),
                        element.get("target"),
                        values.getOrDefault("routingunit", "1"),
                        element.get("demandvalue"));
            case "link/preInstalledModule" -> parent.set("capacity", element.get("capacity"));
            default -> parent.set(element.name(), text);
        }
    }

    private void addNode(long line, String id) {
        checkHeld(line);
        nodes.add(id);
    }

    private void addLink(long line, String src, String dst, String cost, String capacity) {
        checkHeld(line);
        links.add(new Link(
                line,
                known(line, src),
                known(line, dst),
                instance.number(line, "routing cost", cost),
                instance.number(line, "capacity", capacity)));
    }

    private void addDemand(long line, String src, String dst, String unit, String value) {
        instance.addDemand(
                line,
                known(line, src),
                known(line, dst),
                instance.number(line, "routing unit", unit) * instance.number(line, "demand", value));
    }

    private String known(long line, String node) {
        if (nodes.size() > 0 && nodes.find(node) == Ids.ABSENT) {
            throw file.error(line, nodes.unknown("node", node));
        }
        return node;
    }

    private void checkHeld(long line) {
        long held = (long) nodes.size() + links.size();
        InputLimits.checkHeld(held, BYTES_OF_NODE_OR_LINK, "nodes and links", cause -> file.error(line, cause));
    }

    private void finish() {
        Set<List<String>> listed =
                links.stream().map(link -> List.of(link.src, link.dst)).collect(Collectors.toSet());
        boolean directed = links.stream().allMatch(link -> listed.contains(List.of(link.dst, link.src)));
        boolean costed = links.stream().anyMatch(link -> link.cost > 0);
        for (Link link : links) {
            double weight = costed ? link.cost : 1;
            double capacity = link.capacity > 0 ? link.capacity : Double.NaN;
            instance.addLink(link.line, List.of(link.src, link.dst, weight, capacity));
            if (!directed) {
                instance.addLink(link.line, List.of(link.dst, link.src, weight, capacity));
            }
        }
    }
}
