package dev.meshcert.cli;

import dev.meshcert.catalog.Version;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.text.Printable;
import dev.meshcert.text.Secrets;
import dev.meshcert.text.UsageException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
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
        abbreviateSynopsis = true,
        description = "Tests whether a device follows AMP, MLE or uMesh.")
public final class Main {
    static final int WRONG_CALL = 2;
    static final int INCOMPLETE = 3;

    private static final List<Class<?>> COMMANDS = List.of(
            RunCommand.class,
            CheckCommand.class,
            InteropCommand.class,
            InitCommand.class,
            DoctorCommand.class,
            ServeCommand.class,
            FuzzCommand.class,
            ExploreCommand.class,
            FaultsCommand.class,
            VectorsCommand.class,
            DecodeCommand.class,
            ListCommand.class,
            ReportCommand.class,
            DiffCommand.class,
            CompletionCommand.class);

    private static final String[] EXAMPLES = {
        "  meshcert run                                 Test the built-in reference.",
        "  meshcert run --device reference:MLE-8-5      See what a failure looks like.",
        "  meshcert run --device serial:/dev/ttyUSB0    Test a board that has the agent.",
        "  meshcert list --requirement MLE-8            List a section's requirements.",
        "  meshcert run --help                          Read about one command."
    };

    private Main() {}

    public static void main(String[] arguments) {
        FeaturePreloader.start(arguments);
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
    public static int execute(PrintWriter out, PrintWriter err, String... given) {
        String[] arguments = withHelpAsOption(given);
        // Building a command's model is slow, so only the one that is called gets built.
        List<Class<?>> called = COMMANDS.stream()
                .filter(type -> arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine line = called.isEmpty() ? withEveryCommand() : with(called);
        Converters.register(line);
        line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, unused) -> wrongCall(e, err))
                .setExecutionExceptionHandler((e, command, parsed) -> failure(
                        e, command.getCommand() instanceof Subcommand running ? running.secrets() : Secrets.NONE, err));
        try {
            if (arguments.length == 0) {
                line.usage(err);
                return WRONG_CALL;
            }
            return line.execute(arguments);
        } catch (VirtualMachineError | LinkageError e) {
            return failure(e, Secrets.NONE, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Takes {@code help COMMAND} for {@code COMMAND --help}. */
    private static String[] withHelpAsOption(String[] arguments) {
        if (arguments.length == 0 || !arguments[0].equals("help")) {
            return arguments;
        }
        return arguments.length == 1 ? new String[] {"--help"} : new String[] {arguments[1], "--help"};
    }

    static CommandLine withEveryCommand() {
        return with(COMMANDS);
    }

    private static CommandLine with(List<Class<?>> commands) {
        CommandLine line = new CommandLine(new Main());
        commands.forEach(line::addSubcommand);
        // Set only now, since the commands that are added later would inherit it.
        line.getCommandSpec().usageMessage().footerHeading("%nExamples:%n").footer(EXAMPLES);
        return line;
    }

    private static int wrongCall(CommandLine.ParameterException e, PrintWriter err) {
        boolean atCommand = e.getCommandLine().getParent() == null;
        if (atCommand
                && e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.isUnknownOption()) {
            complain(err, "there is no command '" + unmatched.getUnmatched().get(0) + "'");
        } else {
            complain(err, String.valueOf(e.getMessage()));
        }
        CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
        err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return WRONG_CALL;
    }

    // No failure of the suite itself may exit 0 or 1, which are verdicts.
    private static int failure(Throwable e, Secrets secrets, PrintWriter err) {
        if (e instanceof UsageException wrong) {
            complain(err, secrets.hide(wrong.reason()));
            return WRONG_CALL;
        }
        if (e instanceof DeviceException trouble) {
            complain(err, secrets.hide(trouble.reason()));
        } else if (e instanceof OutOfMemoryError) {
            complain(err, "ran out of memory; give Java more, as with JAVA_OPTS=-Xmx1g");
        } else if (e instanceof UnsatisfiedLinkError && !Objects.equals(System.getenv("MESHCERT_DEBUG"), "1")) {
            complain(
                    err,
                    "a native library does not load; if the temporary or home folder is noexec, name another, as with"
                            + " JAVA_OPTS='-Djava.io.tmpdir=FOLDER -Djna.tmpdir=FOLDER' (MESHCERT_DEBUG=1 shows more)");
        } else if (Objects.equals(System.getenv("MESHCERT_DEBUG"), "1")) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            err.print(secrets.hide(trace.toString()));
        } else {
            complain(err, secrets.hide("internal error: " + e + " (MESHCERT_DEBUG=1 shows where)"));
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
