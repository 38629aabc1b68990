package dev.meshcert.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.device.Device;
import dev.meshcert.device.RealClockDevice;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.agent.AgentServer;
import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.protocol.BareSetup;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.bare.BareServer;
import dev.meshcert.rig.bare.Wiring;
import dev.meshcert.rig.channel.ConsoleChannel;
import dev.meshcert.rig.channel.LineSplitter;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.rig.channel.UdpChannel;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.rig.radio.RadioCarrier;
import dev.meshcert.rig.radio.RadioWiring;
import dev.meshcert.rig.radio.SimulatedLinkLayer;
import dev.meshcert.rig.radio.ZepCarrier;
import dev.meshcert.rig.radio.spinel.SpinelCarrier;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = "Offers the reference stack as a device, with the agent or bare.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert serve --protocol mle --udp 127.0.0.1:7000 --fault MLE-8-5")
final class ServeCommand extends Subcommand {
    enum Clock {
        STEPPED,
        REAL
    }

    @Option(names = "--protocol", paramLabel = "NAME", description = "amp, mle or umesh. Needed, except with --bare.")
    @Nullable
    String protocol;

    @Option(names = "--stdio", description = "Serves on standard input and output.")
    boolean stdio;

    @Option(names = "--udp", paramLabel = "HOST:PORT", description = "Serves on a UDP socket. Port 0 takes a free one.")
    @Nullable
    String udp;

    @Option(names = "--serial", paramLabel = "PATH", description = "Serves on a serial port.")
    @Nullable
    String serial;

    @Option(names = "--baud", paramLabel = "N", description = "The serial port's speed. Default: 115200.")
    int baud = SerialLine.DEFAULT_BAUD;

    @Option(
            names = {"--fault", "--variant"},
            paramLabel = "ID",
            description = "A requirement to break, or the name of a fault or variant; see 'meshcert list faults'.")
    String specimen = "";

    @Option(names = "--clock", paramLabel = "KIND", description = "stepped (the default) or real.")
    Clock clock = Clock.STEPPED;

    @Option(
            names = "--bare",
            paramLabel = "RIG",
            description = "Serves without the agent, in real time, as the device that a bare rig file describes.")
    @Nullable
    Path bare;

    @Option(
            names = "--interface",
            paramLabel = "NAME",
            description = "With --bare: the device's network interface. Default: the rig file's.")
    @Nullable
    String networkInterface;

    @Option(
            names = "--reset-on",
            paramLabel = "FILE",
            description = "With --bare: whenever this empty file appears, wipes the device and deletes the file.")
    @Nullable
    Path resetButton;

    @Option(names = "--frames", description = "The agent takes and gives whole 802.15.4 frames. For MLE.")
    boolean frames;

    @Option(
            names = "--rcp",
            paramLabel = "COMMAND",
            description = "With a Spinel rig: the device's own radio, as a process. For a dongle, give --serial.")
    @Nullable
    String rcp;

    @Option(
            names = "--loss",
            paramLabel = "PERCENT",
            description = "With a ZEP rig: loses this share of the frames, each way.")
    @Nullable
    Integer loss;

    @Mixin
    SettingOptions settings = new SettingOptions();

    @Override
    public Integer call() {
        if (bare != null) {
            serveBare(RigFile.read(bare, settings.chosen()));
            return 0;
        }
        if (networkInterface != null || resetButton != null || rcp != null || loss != null) {
            throw new UsageException("--interface, --reset-on, --rcp and --loss need --bare");
        }
        if (protocol == null) {
            throw new UsageException("give --protocol");
        }
        if (Stream.of(stdio, udp != null, serial != null).filter(given -> given).count() != 1) {
            throw new UsageException("give one of --stdio, --udp, --serial and --bare");
        }
        if (baud <= 0) {
            throw new UsageException("--baud must be above 0");
        }
        Device stepped = new ReferenceConnector(specimen, settings.chosen()).simulate(Protocols.named(protocol));
        if (frames) {
            BareSetup.Carrier carrier = Protocols.named(protocol)
                    .bare(Settings.defaults(Protocols.named(protocol)))
                    .map(BareSetup::carrier)
                    .orElse(null);
            if (!(carrier instanceof BareSetup.Ipv6)) {
                throw new UsageException("--frames is for a protocol that runs over 802.15.4, which is mle");
            }
            stepped = new SimulatedLinkLayer(stepped);
        }
        AgentServer agent = new AgentServer(clock == Clock.REAL ? new RealClockDevice(stepped) : stepped);
        if (udp != null) {
            InetSocketAddress address = UdpChannel.address(udp, 0);
            UdpChannel channel = UdpChannel.listeningOn(address);
            serve(agent, channel, "udp://" + udp.substring(0, udp.lastIndexOf(':') + 1) + channel.localPort());
        } else if (serial != null) {
            serve(agent, ConsoleChannel.open(SerialLine.at(serial, baud), 0), "serial:" + serial);
        } else {
            serveStandardStreams(agent);
        }
        return 0;
    }

    private void serveBare(RigFile file) {
        Wiring wiring = file.wiring()
                .orElseThrow(() -> new UsageException(bare + ": its transport is not \"bare\", \"zep\" or \"spinel\""));
        if (stdio || udp != null || frames) {
            throw new UsageException(
                    "--bare takes its transport from the rig file, so give neither --stdio nor --udp nor --frames");
        }
        if (protocol != null && !Protocols.named(protocol).equals(file.protocol())) {
            throw new UsageException(bare + " is for " + file.protocol().name() + ", not " + protocol);
        }
        if (resetButton != null && resetButton.toFile().length() > 0) {
            throw new UsageException("--reset-on would delete " + resetButton + ", which is not empty");
        }
        SimulatedDevice stepped =
                new ReferenceConnector(specimen, file.settings().fields()).simulate(file.protocol());
        RadioCarrier radio = wiring instanceof RadioWiring onAir ? onAir.carrier() : null;
        if ((rcp != null && !(radio instanceof SpinelCarrier)) || (loss != null && !(radio instanceof ZepCarrier))) {
            throw new UsageException("--rcp needs a rig whose transport is \"spinel\", and --loss one with \"zep\"");
        }
        if (wiring instanceof RadioWiring onAir) {
            wiring = onAir.serving(ownRadio(onAir.carrier()), stepped, file.bareConfiguration());
        }
        Optional<String> place = Optional.ofNullable(serial != null ? serial : networkInterface);
        // After Ctrl-C there may be an address to take off the interface.
        Shutdown.waitForCommand();
        try (BareServer server = new BareServer(stepped, file.bareConfiguration(), wiring, place)) {
            err().println("serving bare " + file.protocol().title());
            server.serve(Optional.ofNullable(resetButton));
        }
    }

    private RadioCarrier ownRadio(RadioCarrier carrier) {
        if (loss != null && carrier instanceof ZepCarrier zep) {
            if (loss < 0 || loss > 100) {
                throw new UsageException("--loss must be from 0 to 100");
            }
            return zep.withLoss(loss / 100.0);
        }
        return rcp != null && carrier instanceof SpinelCarrier spinel ? spinel.withDeviceCommand(rcp) : carrier;
    }

    private void serve(AgentServer agent, LineChannel channel, String uri) {
        err().println("serving on " + uri);
        try (channel) {
            while (true) {
                channel.receive(1000).ifPresent(request -> channel.sendAll(agent.answer(request)));
            }
        }
    }

    private static void serveStandardStreams(AgentServer agent) {
        LineSplitter splitter = new LineSplitter(request -> {
            List<String> reply = agent.answer(request);
            if (!reply.isEmpty()) {
                System.out.writeBytes((String.join("\n", reply) + "\n").getBytes(UTF_8));
                System.out.flush();
            }
        });
        byte[] buffer = new byte[8192];
        try {
            for (int n = System.in.read(buffer); n >= 0; n = System.in.read(buffer)) {
                splitter.feed(buffer, n);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        splitter.flush();
    }
}
