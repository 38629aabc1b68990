package dev.meshcert.rig.file;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.agent.Line;
import dev.meshcert.protocol.BareSetup;
import dev.meshcert.rig.ProcessTransport;
import dev.meshcert.rig.ResetCommand;
import dev.meshcert.rig.SerialTransport;
import dev.meshcert.rig.TcpTransport;
import dev.meshcert.rig.Transport;
import dev.meshcert.rig.UdpTransport;
import dev.meshcert.rig.bare.Framing;
import dev.meshcert.rig.bare.SerialModem;
import dev.meshcert.rig.bare.UdpLinks;
import dev.meshcert.rig.bare.Wiring;
import dev.meshcert.rig.bare.ipv6.Ipv6Link;
import dev.meshcert.rig.channel.Pacing;
import dev.meshcert.rig.channel.PortSettings;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.rig.channel.TcpConsole;
import dev.meshcert.rig.channel.UdpChannel;
import dev.meshcert.rig.container.ContainerTransport;
import dev.meshcert.rig.radio.RadioCarrier;
import dev.meshcert.rig.radio.RadioNetwork;
import dev.meshcert.rig.radio.RadioWiring;
import dev.meshcert.rig.radio.ZepCarrier;
import dev.meshcert.rig.radio.spinel.SpinelCarrier;
import dev.meshcert.text.UsageException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code [device]}: the way to the device. */
final class DeviceTable {
    private static final List<String> EVERY_KEY = List.of(
            "transport",
            "reset",
            "port",
            "baud",
            "dtr",
            "rts",
            "rtscts",
            "burst",
            "pause",
            "publish",
            "command",
            "address",
            "image",
            "dockerfile",
            "arguments",
            "log",
            "name",
            "version",
            "links",
            "interface",
            "framing",
            "suite",
            "zep-version");
    private static final int FASTEST_BAUD = 20_000_000;
    private static final int LONGEST_PAUSE = 1000;
    private static final int MOST_LINKS = 64;

    private final RigTable table;
    private final RigTable timeouts;
    private final Path folder;
    private final String kind;

    DeviceTable(RigTable table, RigTable timeouts, Path folder) {
        this.table = table.allow(EVERY_KEY);
        this.timeouts = timeouts;
        this.folder = folder;
        this.kind = table.get("transport").oneOf(RigFile.TRANSPORTS);
    }

    String kind() {
        return kind;
    }

    Optional<ResetCommand> reset() {
        return table.find("reset").map(entry -> new ResetCommand(entry.text(), folder, TimeoutKey.RESET.in(timeouts)));
    }

    String text(String key, String fallback) {
        return table.find(key)
                .filter(entry -> !entry.value().equals(""))
                .map(RigEntry::text)
                .orElse(fallback);
    }

    Transport transport() {
        switch (kind) {
            case "serial" -> {
                takes("port", "baud", "dtr", "rts", "rtscts", "burst", "pause");
                return new SerialTransport(serialLine());
            }
            case "tcp" -> {
                takes("address", "burst", "pause");
                return tcp(Optional.empty());
            }
            case "rfc2217" -> {
                takes("address", "baud", "dtr", "rts", "rtscts", "burst", "pause");
                return tcp(Optional.of(portSettings()));
            }
            case "exec" -> {
                takes("command");
                return new ProcessTransport(table.get("command").text(), folder);
            }
            case "udp" -> {
                takes("address");
                return new UdpTransport(address(table.get("address")));
            }
            default -> {
                takes("image", "dockerfile", "port", "arguments", "log", "publish");
                return container();
            }
        }
    }

    boolean isOnAir() {
        return RigFile.RADIO_TRANSPORTS.contains(kind);
    }

    Wiring wiring(BareSetup.Carrier carrier, Fields values, RadioNetwork network) {
        if (isOnAir()) {
            if (!(carrier instanceof BareSetup.Ipv6 ipv6)) {
                throw table.get("transport")
                        .error("'" + kind + "' carries IPv6 over 802.15.4, which this protocol does not use");
            }
            return new RadioWiring(radio(), network, Ipv6Address.parse(values.text(ipv6.addressValue())));
        }
        if (carrier instanceof BareSetup.Ipv6 ipv6) {
            takes("name", "version", "interface");
            Ipv6Address device = Ipv6Address.parse(values.text(ipv6.addressValue()));
            return new Ipv6Link(table.get("interface").text(), device, ipv6.port(), ipv6.groups());
        }
        if (carrier instanceof BareSetup.Links) {
            takes("name", "version", "links");
            return links(table.get("links"));
        }
        takes("name", "version", "port", "baud", "dtr", "rts", "rtscts", "burst", "pause", "framing");
        List<String> framings = Arrays.stream(Framing.values())
                .map(framing -> framing.name().toLowerCase(Locale.ROOT))
                .toList();
        return new SerialModem(
                serialLine(),
                table.find("framing")
                        .map(entry -> Framing.valueOf(entry.oneOf(framings).toUpperCase(Locale.ROOT)))
                        .orElse(Framing.LENGTH));
    }

    private RadioCarrier radio() {
        if (kind.equals("zep")) {
            takes("name", "version", "suite", "address", "zep-version");
            int version = table.find("zep-version")
                    .map(entry -> (int) entry.number(1, 2))
                    .orElse(2);
            return new ZepCarrier(address(table.get("suite")), address(table.get("address")), version, 0);
        }
        if (table.find("command").isPresent() == table.find("port").isPresent()) {
            throw table.error("a Spinel radio needs either 'port' or 'command'");
        }
        if (table.find("command").isPresent()) {
            takes("name", "version", "command");
            return SpinelCarrier.ofCommand(table.get("command").text(), folder);
        }
        takes("name", "version", "port", "baud", "dtr", "rts", "rtscts");
        return SpinelCarrier.onPort(serialLine());
    }

    private void takes(String... keys) {
        List<String> allowed =
                Stream.concat(Stream.of("transport", "reset"), Stream.of(keys)).toList();
        for (RigEntry entry : table.entries()) {
            if (!allowed.contains(entry.name())) {
                throw entry.error(entry.quotedName() + " does not apply to this transport, which takes "
                        + String.join(", ", keys) + " and reset");
            }
        }
    }

    private SerialLine serialLine() {
        RigEntry port = table.get("port");
        return new SerialLine(
                SerialLine.isPortName(port.text()) ? port.text() : port.path().toString(), portSettings(), pacing());
    }

    private Transport tcp(Optional<PortSettings> remotePort) {
        return new TcpTransport(new TcpConsole(address(table.get("address")), remotePort, pacing()));
    }

    private PortSettings portSettings() {
        PortSettings settings = new PortSettings(
                table.find("baud")
                        .map(entry -> (int) entry.number(50, FASTEST_BAUD))
                        .orElse(SerialLine.DEFAULT_BAUD),
                table.find("dtr").map(RigEntry::flag).orElse(true),
                table.find("rts").map(RigEntry::flag).orElse(true),
                table.find("rtscts").map(RigEntry::flag).orElse(false));
        if (settings.rtsCts() && !settings.rts()) {
            throw table.get("rts").error("with 'rtscts', flow control drives RTS, so 'rts' cannot be false");
        }
        return settings;
    }

    private Pacing pacing() {
        Optional<RigEntry> pause = table.find("pause");
        if (pause.isPresent() && table.find("burst").isEmpty()) {
            throw pause.get().error("'pause' needs 'burst', the bytes between two pauses");
        }
        long millis = pause.map(entry -> entry.number(1, LONGEST_PAUSE)).orElse(Pacing.DEFAULT_PAUSE);
        return table.find("burst")
                .map(entry -> new Pacing((int) entry.number(1, Line.MAX_LENGTH), millis))
                .orElse(Pacing.NONE);
    }

    private static InetSocketAddress address(RigEntry entry) {
        String text = entry.text();
        try {
            return UdpChannel.address(text.replaceFirst("(?i)^(udp|tcp|rfc2217)://", ""), 1);
        } catch (UsageException e) {
            throw entry.mustBe("HOST:PORT with a known host, such as \"127.0.0.1:4700\" or \"[::1]:4700\"");
        }
    }

    private static UdpLinks links(RigEntry entry) {
        List<RigEntry> items = entry.items();
        if (items.isEmpty() || items.size() > MOST_LINKS) {
            throw entry.mustBe("a list of 1 to " + MOST_LINKS + " links");
        }
        return new UdpLinks(items.stream()
                .map(item -> item.table().allow(List.of("suite", "device")))
                .map(link -> new UdpLinks.Link(address(link.get("suite")), address(link.get("device"))))
                .toList());
    }

    private Transport container() {
        Optional<RigEntry> dockerfile = table.find("dockerfile");
        if (dockerfile.isPresent() == table.find("image").isPresent()) {
            throw table.error("a container needs either 'image' or 'dockerfile'");
        }
        return new ContainerTransport(new ContainerTransport.Spec(
                dockerfile
                        .map(DeviceTable::dockerfile)
                        .orElseGet(() ->
                                new ContainerTransport.Image(table.get("image").text())),
                (int) table.get("port").number(1, 0xffff),
                table.find("arguments").stream()
                        .flatMap(entry -> entry.items().stream())
                        .map(RigEntry::text)
                        .toList(),
                table.find("log").map(RigEntry::path),
                table.find("publish").map(RigEntry::text),
                TimeoutKey.CONTAINER.in(timeouts)));
    }

    private static ContainerTransport.Source dockerfile(RigEntry entry) {
        Path file = Files.isDirectory(entry.path()) ? entry.path().resolve("Dockerfile") : entry.path();
        if (!Files.isRegularFile(file)) {
            throw entry.error("'dockerfile' names no file; a relative path starts from the rig file's folder");
        }
        return new ContainerTransport.Dockerfile(file);
    }
}
