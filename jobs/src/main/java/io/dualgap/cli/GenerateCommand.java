package io.dualgap.cli;

import picocli.CommandLine.Command;

/** {@code dualgap generate}. */
@Command(
        name = "generate",
        description = "Write synthetic input of any size.",
        footer = "%nExample:%n  dualgap generate network --nodes 50 --out network",
        subcommands = {GenerateNetworkCommand.class, GenerateExamplesCommand.class})
final class GenerateCommand {}
