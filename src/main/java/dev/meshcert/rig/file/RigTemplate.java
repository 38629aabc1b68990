package dev.meshcert.rig.file;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.protocol.BareSetup;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Term;
import dev.meshcert.text.UsageException;
import java.util.List;
import java.util.Objects;

/** A starting rig file, which offers all that can be said about a device of one protocol. */
public final class RigTemplate {
    private static final String PACING = """
            # For a board that loses the end of a long burst: bytes at a time, and milliseconds between them.
            # burst = 32
            # pause = 5
            """;
    private static final String PORT_SETTINGS = """
            baud = 115200
            # Set these to false if opening the port resets the board or holds it in its boot loader.
            # dtr = true
            # rts = true
            # Hardware flow control.
            # rtscts = false
            """;
    private static final String SERIAL_PORT = "port = \"/dev/ttyUSB0\"\n" + PORT_SETTINGS;

    private static final String RADIO = """

            # The device's 802.15.4 network. The link layer's key goes in [keys].
            [radio]
            channel = 15
            pan = 0xface
            # security-level = 5  # of the link layer
            # key-identifier = "01"  # of the link layer's key
            # acknowledges = true  # false if the device never acknowledges a frame
            # needs-acks = true  # false if all that it does without an acknowledgement is to retry the frame
            """;

    private final StringBuilder text = new StringBuilder();
    private final Protocol protocol;
    private final boolean bare;

    private RigTemplate(Protocol protocol, boolean bare) {
        this.protocol = protocol;
        this.bare = bare;
    }

    /** The transport is one of {@link RigFile#TRANSPORTS}. */
    public static String of(Protocol protocol, String transport) {
        return new RigTemplate(protocol, transport.equals("bare") || RigFile.RADIO_TRANSPORTS.contains(transport))
                .write(transport);
    }

    private String write(String transport) {
        line("# A meshcert rig. Paths and commands start from this file's folder. Check it with 'meshcert doctor'.");
        line("format = " + RigFile.FORMAT);
        line("protocol = \"" + protocol.name() + "\"");
        line("\n[device]\ntransport = \"" + transport + "\"");
        text.append(device(transport));
        line(
                bare
                        ? "# Wipes and restarts the device before each scenario. More scenarios run with it."
                        : "# Restarts the device before the run, and whenever it is lost.");
        line("# reset = \"./reset-board.sh\"");
        if (RigFile.RADIO_TRANSPORTS.contains(transport)) {
            if (!(setup().carrier() instanceof BareSetup.Ipv6)) {
                throw new UsageException(protocol.title() + " does not run over 802.15.4; use --protocol mle");
            }
            text.append(RADIO);
        }
        line("\n# In milliseconds.\n[timeouts]");
        for (TimeoutKey wait : TimeoutKey.values()) {
            line("# " + wait.key() + " = " + wait.fallback + "  # " + wait.purpose);
        }
        line(
                bare
                        ? "\n# A bare device cannot describe itself, so declare all that it has. Timers are in milliseconds."
                        : "\n# What follows overrides the agent's greeting. Timers are in milliseconds.");
        List.of(Term.Kind.values()).forEach(this::terms);
        declarations();
        return text.toString();
    }

    private String device(String transport) {
        return switch (transport) {
            case "serial" -> SERIAL_PORT + PACING;
            case "tcp" -> "address = \"127.0.0.1:19021\"\n" + PACING;
            case "rfc2217" -> "address = \"127.0.0.1:2217\"\n" + PORT_SETTINGS + PACING;
            case "udp" -> "address = \"127.0.0.1:4700\"\n";
            case "exec" -> "command = \"./firmware\"\n";
            case "container" -> """
                    image = "my-firmware:latest"
                    # dockerfile = "Dockerfile"  # instead of an image
                    port = 4700  # the agent's UDP port in the container
                    # arguments = ["--udp", "0.0.0.0:4700"]
                    # log = "container.log"
                    """;
            case "zep" -> """
                name = "My device"
                suite = "127.0.0.1:17754"  # where the suite listens for ZEP
                address = "127.0.0.1:17755"  # where the device does
                # zep-version = 2
                """;
            case "spinel" -> """
                name = "My device"
                port = "/dev/ttyACM0"  # a dongle with OpenThread's RCP firmware
                baud = 460800
                # command = "./ot-rcp 1"  # instead of a port
                """;
            default -> "name = \"My device\"\nversion = \"1.0\"\n" + wiring(setup().carrier());
        };
    }

    private BareSetup setup() {
        return protocol.bare(Settings.defaults(protocol))
                .orElseThrow(() -> new UsageException(protocol.title() + " cannot be tested bare"));
    }

    private static String wiring(BareSetup.Carrier carrier) {
        if (carrier instanceof BareSetup.Ipv6) {
            return "interface = \"tap0\"\n";
        }
        if (carrier instanceof BareSetup.Radio) {
            return SERIAL_PORT + PACING + "framing = \"length\"  # or \"slip\" or \"hex\"\n";
        }
        return """
                links = [
                  { suite = "127.0.0.1:4810", device = "127.0.0.1:4710" },
                  { suite = "127.0.0.1:4811", device = "127.0.0.1:4711" },
                  { suite = "127.0.0.1:4812", device = "127.0.0.1:4712" },
                  { suite = "127.0.0.1:4813", device = "127.0.0.1:4713" },
                ]
                """;
    }

    private void terms(Term.Kind kind) {
        List<Term> terms = protocol.vocabulary().all(kind);
        if (!terms.isEmpty()) {
            line("\n[" + ClaimsReader.tableOf(kind) + "]");
        }
        for (Term term : terms) {
            String needed = bare && setup().required().contains(term) ? "NEEDED: " : "";
            line("# " + term.name() + " = " + example(term) + "  # " + needed + term.description());
        }
    }

    private static String example(Term term) {
        if (term.kind() == Term.Kind.CAPABILITY) {
            return "true";
        }
        if (term.kind() == Term.Kind.TIMER) {
            return Objects.requireNonNullElse(term.fallback(), "1000");
        }
        String fallback = term.fallback();
        if (fallback == null) {
            return "\"...\"";
        }
        return term.parser().apply(fallback) instanceof Number ? fallback : "\"" + fallback + "\"";
    }

    private void declarations() {
        line("\n# No test can see these. Answer each with true or false; the report shows your answer.");
        line("[declarations]");
        for (Rule rule : Catalog.of(protocol).rules()) {
            if (rule.isDeclared()) {
                line("## " + rule.level() + ": " + rule.statement());
                line("# \"" + rule.id() + "\" = { met = true, note = \"\" }");
            }
        }
    }

    private void line(String line) {
        text.append(line).append('\n');
    }
}
