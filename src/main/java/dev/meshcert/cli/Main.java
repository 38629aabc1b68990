package dev.meshcert.cli;

import dev.meshcert.catalog.Version;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.text.Printable;
import dev.meshcert.text.UsageException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
        name = "meshcert",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.VersionText.class,
        sortOptions = false,
        description = "Tests whether a device follows AMP, MLE or uMesh.")
public final class Main {
    static final int WRONG_CALL = 2;
    static final int INCOMPLETE = 3;

    private static final List<Class<?>> COMMANDS = List.of(
            RunCommand.class,
            CheckCommand.class,
            InitCommand.class,
            DoctorCommand.class,
            ServeCommand.class,
            FaultsCommand.class,
            VectorsCommand.class,
            DecodeCommand.class,
            ListCommand.class);

    private Main() {}

    public static void main(String[] arguments) {
        Shutdown.install();
        Charset charset = Charset.defaultCharset();
        int exitCode;
        try {
            exitCode = execute(
                    new PrintWriter(new OutputStreamWriter(System.out, charset), true),
                    new PrintWriter(new OutputStreamWriter(System.err, charset), true),
                    arguments);
        } finally {
            Shutdown.commandFinished();
        }
        System.exit(exitCode);
    }

    /** Runs a command in this process, and returns its exit code. */
    public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine line = new CommandLine(new Main());
        // Building a command's model is slow, so only the one that is called gets built.
        List<Class<?>> called = COMMANDS.stream()
                .filter(type -> arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        (called.isEmpty() ? COMMANDS : called).forEach(line::addSubcommand);
        line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, given) -> wrongCall(e, err))
                .setExecutionExceptionHandler((e, command, parsed) -> failure(e, err));
        try {
            if (arguments.length == 0) {
                line.usage(err);
                return WRONG_CALL;
            }
            return line.execute(arguments);
        } catch (VirtualMachineError | LinkageError e) {
            return failure(e, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int wrongCall(CommandLine.ParameterException e, PrintWriter err) {
        complain(err, String.valueOf(e.getMessage()));
        CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
        err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return WRONG_CALL;
    }

    // No failure of the suite itself may exit 0 or 1, which are verdicts.
    private static int failure(Throwable e, PrintWriter err) {
        if (e instanceof UsageException wrong) {
            complain(err, wrong.reason());
            return WRONG_CALL;
        }
        if (e instanceof DeviceException trouble) {
            complain(err, trouble.reason());
        } else if (Objects.equals(System.getenv("MESHCERT_DEBUG"), "1")) {
            e.printStackTrace(err);
        } else {
            complain(err, "internal error: " + e + " (MESHCERT_DEBUG=1 shows where)");
        }
        return INCOMPLETE;
    }

    private static void complain(PrintWriter err, String message) {
        err.println("meshcert: " + Printable.of(message));
    }

    static final class VersionText implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"meshcert " + Version.current()};
        }
    }
}
