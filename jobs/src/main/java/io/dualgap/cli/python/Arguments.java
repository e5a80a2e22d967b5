package io.dualgap.cli.python;

import io.dualgap.cli.Main;
import io.dualgap.cli.session.Host;
import io.dualgap.cli.session.PathOptions;
import io.dualgap.formats.NamedInputs;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A command line that is made from keywords, and the inputs that have no path. An option is named without its dashes.
 */
public final class Arguments {
    private final List<String> words;
    private final CommandSpec command;
    private final NamedInputs inputs = new NamedInputs(new HashMap<>(), new HashMap<>());

    /** @param name such as {@code generate network} */
    public Arguments(String name) {
        this.words = new ArrayList<>(List.of(name.split(" ", -1)));
        CommandLine found = Main.commandLine();
        for (String word : words) {
            found = Objects.requireNonNull(found.getSubcommands().get(word), word);
        }
        this.command = found.getCommandSpec();
    }

    private Optional<OptionSpec> find(String option) {
        return Optional.ofNullable(command.optionsMap().get("--" + option));
    }

    public boolean takesFile(String option) {
        return find(option).filter(PathOptions::mayBePath).isPresent();
    }

    /** A flag whose name begins with no- may also be turned off under the rest of its name. */
    public void flag(String option, boolean on) {
        if (find(option).isEmpty() && find("no-" + option).isPresent()) {
            flag("no-" + option, !on);
        } else if (on || find(option).isEmpty()) {
            words.add("--" + option);
        }
    }

    /** Several values repeat an option if it is repeatable, and are otherwise parted by commas. */
    public void values(String option, List<String> values) {
        boolean repeatable = find(option).filter(OptionSpec::isMultiValue).isPresent();
        (repeatable ? values : List.of(String.join(",", values)))
                .forEach(value -> words.add("--" + option + "=" + value));
    }

    public void frame(String option, Dataset<Row> rows) {
        inputs.frames().put(named(option, "frame"), rows);
    }

    /** An input that was saved at a location, and that messages call a frame or an array. */
    public void file(String option, String noun, String location) {
        inputs.files().put(named(option, noun), new NamedInputs.Saved(location, noun.equals("frame")));
    }

    private String named(String option, String noun) {
        String name = "the " + noun + " " + option.replace('-', '_');
        values(option, List.of(name));
        return name;
    }

    int run(PrintWriter out, PrintWriter err, Host host) {
        return inputs.during(() -> Main.run(words.toArray(String[]::new), out, err, host));
    }
}
