package io.dualgap.cli;

import picocli.CommandLine.Command;

/** {@code dualgap generate}. */
@Command(
        name = "generate",
        description = "Write synthetic input of any size.",
        subcommands = {GenerateNetworkCommand.class, GenerateExamplesCommand.class})
final class GenerateCommand {}
