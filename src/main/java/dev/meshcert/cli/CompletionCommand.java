package dev.meshcert.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "completion",
        description = "Prints a script that completes commands and options in bash or zsh.",
        footerHeading = "%nExample:%n",
        footer = "  source <(meshcert completion)")
final class CompletionCommand extends Subcommand {
    enum Shell {
        BASH,
        ZSH
    }

    @Parameters(paramLabel = "SHELL", arity = "0..1", description = "bash or zsh. One script serves both.")
    Shell shell = Shell.BASH;

    @Override
    public Integer call() {
        out().print(AutoComplete.bash("meshcert", Main.withEveryCommand()));
        return 0;
    }
}
