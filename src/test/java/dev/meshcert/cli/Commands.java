package dev.meshcert.cli;

import java.util.Arrays;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The command line's model, for tests in other packages. */
public final class Commands {
    private Commands() {}

    /** Each command with each name of each of its options, such as {@code run --seed}. */
    public static Stream<String> withTheirOptions() {
        return Main.withEveryCommand().getSubcommands().values().stream()
                .map(CommandLine::getCommandSpec)
                .flatMap(command -> command.options().stream()
                        .flatMap(option -> Arrays.stream(option.names()))
                        .map(option -> command.name() + " " + option));
    }
}
