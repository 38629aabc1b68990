package dev.meshcert.rig.file;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.BareSetup;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Term;
import dev.meshcert.rig.AgentConnector;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.bare.BareConnector;
import dev.meshcert.rig.bare.BareRigSettings;
import dev.meshcert.rig.bare.Wiring;
import dev.meshcert.rig.radio.RadioNetwork;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** A rig file. Reading one checks all of it, and touches no device. */
public final class RigFile {
    public static final int FORMAT = 1;
    public static final List<String> TRANSPORTS =
            List.of("serial", "tcp", "rfc2217", "udp", "exec", "container", "bare", "zep", "spinel");

    /** Those that reach a bare device over 802.15.4. */
    static final List<String> RADIO_TRANSPORTS = List.of("zep", "spinel");

    private static final List<String> KEYS = List.of(
            "format",
            "protocol",
            "device",
            "radio",
            "timeouts",
            "capabilities",
            "timers",
            "values",
            "settings",
            "keys",
            "declarations");

    private final Path file;
    private final Protocol protocol;
    private final RigTable waits;
    private final DeviceTable device;
    private final Claims claims;
    private final Fields keys;
    private final RadioNetwork network;
    private final Optional<Wiring> wiring;
    private final Rig rig;

    private RigFile(Path file, RigTable root, Fields chosenSettings) {
        this.file = file;
        this.protocol = Protocols.named(root.get("protocol")
                .oneOf(Protocols.all().stream().map(Protocol::name).toList()));
        this.waits = root.table("timeouts").allow(TimeoutKey.keys());
        // Those that this transport does not use are checked too.
        List.of(TimeoutKey.values()).forEach(wait -> wait.in(waits));
        this.device = new DeviceTable(
                root.get("device").table(), waits, file.toAbsolutePath().resolveSibling(""));
        ClaimsReader reader = new ClaimsReader(root, protocol);
        this.claims = new Claims(
                reader.terms(Term.Kind.CAPABILITY),
                reader.terms(Term.Kind.TIMER),
                reader.terms(Term.Kind.VALUE),
                reader.terms(Term.Kind.SETTING).with(chosenSettings));
        this.keys = reader.terms(Term.Kind.KEY);
        if (device.kind().equals("bare") && root.find("radio").isPresent()) {
            throw root.get("radio")
                    .error("[radio] needs the transport \"zep\" or \"spinel\", or an agent with whole frames");
        }
        this.network = RadioTable.read(root, keys, device.isOnAir());
        this.wiring =
                device.kind().equals("bare") || device.isOnAir() ? Optional.of(readWiring(root)) : Optional.empty();
        Timeouts timeouts =
                new Timeouts(TimeoutKey.GREETING.in(waits), TimeoutKey.REPLY.in(waits), TimeoutKey.RECOVERY.in(waits));
        this.rig = new Rig(
                file + " (" + device.kind() + ")",
                List.of("--rig", file.toString()),
                new SingleProtocolConnector(file, protocol, connector(timeouts)),
                claims,
                keys,
                reader.declarations(),
                timeouts,
                TimeoutKey.TOLERANCE.in(waits));
    }

    /**
     * Reads a file.
     *
     * @param chosenSettings from the command line; they win over the file's
     * @throws dev.meshcert.text.UsageException with the line of the first mistake
     */
    public static RigFile read(Path file, Fields chosenSettings) {
        RigTable root = RigTable.read(file);
        // The version comes first, since a later one may have other keys.
        root.find("format")
                .filter(format -> !format.value().toString().equals(Integer.toString(FORMAT)))
                .ifPresent(format -> {
                    throw format.mustBe(FORMAT + ", the only version of rig files that this meshcert reads");
                });
        if (root.allow(KEYS).find("format").isEmpty()) {
            throw root.error("a rig file starts with 'format = " + FORMAT + "'; 'meshcert init' writes one");
        }
        return new RigFile(file, root, chosenSettings);
    }

    private Wiring readWiring(RigTable root) {
        BareSetup setup = protocol.bare(settings())
                .orElseThrow(() -> root.get("device").error(protocol.title() + " cannot be tested bare"));
        for (Term term : setup.required()) {
            if (!(term.kind() == Term.Kind.KEY ? keys : claims.values()).has(term.name())) {
                String table = ClaimsReader.tableOf(term.kind());
                throw root.table(table)
                        .error("a bare rig needs '" + term.name() + "' in [" + table + "]: " + term.description());
            }
        }
        return device.wiring(setup.carrier(), claims.values(), network);
    }

    private Connector connector(Timeouts timeouts) {
        if (wiring.isEmpty()) {
            return new AgentConnector(device.transport(), device.reset(), timeouts, network);
        }
        return new BareConnector(
                new BareRigSettings(
                        wiring.get(),
                        device.reset(),
                        TimeoutKey.BOOT.in(waits),
                        TimeoutKey.SPACING.in(waits),
                        timeouts.greeting()),
                bareGreeting());
    }

    private Greeting bareGreeting() {
        Set<String> controls = new TreeSet<>(wiring.map(Wiring::controls).orElse(Set.of()));
        device.reset().ifPresent(command -> controls.add(Controls.RESET));
        return new Greeting(
                protocol.name(),
                device.text("name", String.valueOf(file.getFileName())),
                device.text("version", ""),
                false,
                controls,
                Claims.NONE);
    }

    public Rig rig() {
        return rig;
    }

    public Protocol protocol() {
        return protocol;
    }

    public Settings settings() {
        return Settings.of(protocol, claims.settings());
    }

    /** Present for a bare rig. */
    public Optional<Wiring> wiring() {
        return wiring;
    }

    /** What starts the reference as the bare device that this file describes. */
    public Fields bareConfiguration() {
        Profile profile = new Profile(protocol, bareGreeting(), claims, keys, 0);
        return protocol.bare(settings()).orElseThrow().configuration().apply(profile);
    }
}
