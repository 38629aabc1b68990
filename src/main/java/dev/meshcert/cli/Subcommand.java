package dev.meshcert.cli;

import dev.meshcert.capture.write.EarlierCapture;
import dev.meshcert.catalog.Version;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.Printable;
import dev.meshcert.text.Secrets;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command shares: its streams. {@link #call()} returns the exit code. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    private Secrets secrets = Secrets.NONE;

    @Override
    public abstract Integer call();

    final PrintWriter out() {
        return Objects.requireNonNull(spec).commandLine().getOut();
    }

    final PrintWriter err() {
        return Objects.requireNonNull(spec).commandLine().getErr();
    }

    /** Prints one line, whatever characters the text holds. */
    final void say(String text) {
        out().println(Printable.of(secrets.hide(text)));
    }

    /** Keeps the rig's keys out of what {@link #say} prints, and out of the error that may end the command. */
    final void conceal(Rig rig) {
        conceal(List.of(rig));
    }

    final void conceal(List<Rig> rigs) {
        secrets = Secrets.of(rigs.stream()
                .flatMap(rig -> rig.keys().asMap().values().stream())
                .toList());
    }

    /**
     * Marks the folder as unfinished until the command writes its report. Call it once the call is known to be right.
     *
     * @param sources the files that the command will read, which stay where they are
     */
    final void beginReport(Path folder, List<Path> sources) {
        ReportFolder.begin(
                folder, Objects.requireNonNull(spec).name(), Version.current(), EarlierCapture.in(folder, sources));
    }

    final Secrets secrets() {
        return secrets;
    }
}
