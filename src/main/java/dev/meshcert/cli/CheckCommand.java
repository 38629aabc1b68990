package dev.meshcert.cli;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.CaptureCheck;
import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.write.EarlierCapture;
import dev.meshcert.capture.write.Episode;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Shutdown;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Term;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.report.TerminalReport;
import dev.meshcert.results.RunResult;
import dev.meshcert.text.ShellWords;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Judges a pcap or pcapng file by the rules that hold when frames are lost.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  meshcert check field.pcap --protocol mle --key HEX",
            "  meshcert check lo.pcapng --protocol amp --port 7001 --sender 7001",
            "  SNIFFER | meshcert check - --protocol mle --thread-key HEX",
            "%nExits 0 if partial, 1 if non-conformant, 2 for a wrong call, 3 if incomplete."
        })
final class CheckCommand extends Subcommand {
    private static final int LAST_PORT = 65_535;
    private static final int LAST_CONTEXT = 15;

    @Parameters(
            paramLabel = "CAPTURE",
            description = "The file, plain or in gzip, zstd or lz4; a pipe; or - for standard input.")
    Path capture = Path.of("");

    @Option(names = "--protocol", paramLabel = "NAME", required = true, description = "amp, mle or umesh.")
    String protocolName = "";

    @Option(
            names = "--key",
            paramLabel = "HEX",
            description = "A key of the protocol or of the link layer. May be repeated.")
    List<String> keys = new ArrayList<>();

    @Option(
            names = "--thread-key",
            paramLabel = "HEX",
            description = "A Thread network key, from which the keys of every key sequence are derived.")
    @Nullable
    String threadKey;

    @Option(
            names = "--sender",
            paramLabel = "ADDRESS",
            description = "Judges only this node, host, port or device. May be repeated.")
    List<String> senders = new ArrayList<>();

    @Option(
            names = "--port",
            paramLabel = "N",
            split = ",",
            description = "A UDP port that carries AMP or uMesh. May be repeated. Default: any that seems to.")
    List<Integer> ports = new ArrayList<>();

    @Option(
            names = "--context",
            paramLabel = "N=PREFIX",
            description = "A 6LoWPAN context, such as 0=fd00:db8::/64. May be repeated.")
    Map<Integer, String> contexts = new LinkedHashMap<>();

    @Mixin
    SettingOptions settings = new SettingOptions();

    @Option(
            names = "--value",
            paramLabel = "NAME=VALUE",
            description = "What the senders would declare, such as l3-uorp=4. May be repeated.")
    Map<String, String> values = new LinkedHashMap<>();

    @Mixin
    StrictOption strict = new StrictOption();

    @Mixin
    OutOption output = new OutOption();

    @Override
    public Integer call() {
        Path folder = output.folder;
        Protocol protocol = Protocols.named(protocolName);
        values.forEach((name, value) -> require(protocol, Term.Kind.VALUE, name, value));
        Claims claims = new Claims(Fields.NONE, Fields.NONE, Fields.of(values), settings.chosen());
        CheckOptions options = new CheckOptions(
                claims,
                keys(protocol),
                threadKey(protocol),
                ports(protocol),
                senders,
                prefixes(),
                strict.on,
                again(protocol));
        beginReport(folder, List.of(capture));
        Shutdown.waitForCommand();
        RunResult result = CaptureCheck.run(capture, protocol, options, this::say);
        say("Decoded " + result.messages() + " " + protocol.title() + " messages in " + result.rig() + ".");
        new TerminalReport(out()).print(result);
        ReportFolder.write(result, folder, Map.of(), EarlierCapture.in(folder, List.of(capture)));
        say("report: " + folder.resolve(ReportFolder.PAGE));
        return result.verdict().exitCode();
    }

    private static void require(Protocol protocol, Term.Kind kind, String name, String value) {
        protocol.vocabulary().problem(kind, name, value).ifPresent(problem -> {
            throw new UsageException(problem);
        });
    }

    private List<Bytes> keys(Protocol protocol) {
        if (!keys.isEmpty()
                && protocol.vocabulary().find(Term.Kind.KEY, Episode.KEY).isEmpty()) {
            throw new UsageException(protocol.title() + " has no keys");
        }
        keys.forEach(key -> require(protocol, Term.Kind.KEY, Episode.KEY, key));
        return keys.stream().map(Bytes::fromHex).distinct().toList();
    }

    private Bytes threadKey(Protocol protocol) {
        if (threadKey == null) {
            return Bytes.EMPTY;
        }
        if (!protocol.name().equals("mle")) {
            throw new UsageException("--thread-key goes with --protocol mle");
        }
        require(protocol, Term.Kind.KEY, Episode.KEY, threadKey);
        return Bytes.fromHex(threadKey);
    }

    private Set<Integer> ports(Protocol protocol) {
        String setting = protocol.name() + ".port";
        if (!ports.isEmpty()
                && protocol.vocabulary().find(Term.Kind.SETTING, setting).isPresent()) {
            throw new UsageException(
                    protocol.title() + " has a port of its own; change it with --set " + setting + "=N");
        }
        if (ports.stream().anyMatch(port -> port < 1 || port > LAST_PORT)) {
            throw new UsageException("a --port is from 1 to " + LAST_PORT);
        }
        return Set.copyOf(ports);
    }

    private Map<Integer, Long> prefixes() {
        Map<Integer, Long> prefixes = new HashMap<>();
        contexts.forEach((number, text) -> {
            String problem = "a --context is a number from 0 to " + LAST_CONTEXT
                    + " and a prefix of 64 bits, such as 0=fd00:db8::/64";
            if (number < 0 || number > LAST_CONTEXT) {
                throw new UsageException(problem);
            }
            try {
                prefixes.put(
                        number,
                        Ipv6Address.parse(text.strip().replaceFirst("/64$", "")).prefix());
            } catch (IllegalArgumentException e) {
                throw new UsageException(problem);
            }
        });
        return prefixes;
    }

    /** Reports get passed around, so the keys are left for the user to fill in. */
    private String again(Protocol protocol) {
        List<String> words =
                new ArrayList<>(List.of("meshcert", "check", capture.toString(), "--protocol", protocol.name()));
        keys.forEach(key -> words.addAll(List.of("--key", "HEX")));
        if (threadKey != null) {
            words.addAll(List.of("--thread-key", "HEX"));
        }
        senders.forEach(sender -> words.addAll(List.of("--sender", sender)));
        ports.forEach(port -> words.addAll(List.of("--port", port.toString())));
        contexts.forEach((number, prefix) -> words.addAll(List.of("--context", number + "=" + prefix)));
        values.forEach((name, value) -> words.addAll(List.of("--value", name + "=" + value)));
        words.addAll(settings.arguments());
        words.addAll(strict.arguments());
        return ShellWords.join(words);
    }
}
