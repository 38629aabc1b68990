package dev.meshcert.cli;

import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.rig.file.RigTemplate;
import dev.meshcert.text.ShellWords;
import dev.meshcert.text.Suggestions;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        description = "Writes a starting rig file. It never overwrites one.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert init --protocol mle --transport serial")
final class InitCommand extends Subcommand {
    static final Path DEFAULT_FILE = Path.of("rig.toml");

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: rig.toml.")
    Path file = DEFAULT_FILE;

    @Option(names = "--protocol", paramLabel = "NAME", description = "amp (the default), mle or umesh.")
    String protocol = "amp";

    @Option(
            names = "--transport",
            paramLabel = "KIND",
            description = "serial (the default), tcp, rfc2217, udp, exec or container; or bare, zep or spinel,"
                    + " for firmware without the agent.")
    String transport = "serial";

    @Override
    public Integer call() {
        Protocol chosen = Protocols.named(protocol);
        String kind = transport.strip().toLowerCase(Locale.ROOT);
        if (!RigFile.TRANSPORTS.contains(kind)) {
            throw new UsageException("unknown transport '" + transport + "' (there are "
                    + String.join(", ", RigFile.TRANSPORTS) + ")" + Suggestions.didYouMean(kind, RigFile.TRANSPORTS));
        }
        try {
            Files.writeString(file, RigTemplate.of(chosen, kind), StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            throw new UsageException(file + " exists already and is left as it is; give another name");
        } catch (IOException e) {
            throw new UsageException("cannot write " + file + ": " + TextFiles.cause(e));
        }
        say("Wrote " + file + " (protocol " + chosen.name() + ", transport " + kind
                + "). Edit it, then check the rig:");
        say("  " + ShellWords.join(List.of("meshcert", "doctor", "--rig", file.toString())));
        return 0;
    }
}
