package dev.meshcert.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.device.Device;
import dev.meshcert.device.RealClockDevice;
import dev.meshcert.device.agent.AgentServer;
import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.channel.LineSplitter;
import dev.meshcert.rig.channel.SerialChannel;
import dev.meshcert.rig.channel.UdpChannel;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Offers the reference stack as a device, through the agent protocol.")
final class ServeCommand extends Subcommand {
    enum Clock {
        STEPPED,
        REAL
    }

    @Option(names = "--protocol", paramLabel = "NAME", required = true, description = "amp, mle or umesh.")
    String protocol = "";

    @Option(names = "--stdio", description = "Serves on standard input and output.")
    boolean stdio;

    @Option(names = "--udp", paramLabel = "HOST:PORT", description = "Serves on a UDP socket. Port 0 takes a free one.")
    @Nullable
    String udp;

    @Option(names = "--serial", paramLabel = "PATH", description = "Serves on a serial port.")
    @Nullable
    String serial;

    @Option(names = "--baud", paramLabel = "N", description = "The serial port's speed. Default: 115200.")
    int baud = SerialChannel.DEFAULT_BAUD;

    @Option(
            names = {"--fault", "--variant"},
            paramLabel = "ID",
            description = "A requirement to break, or the name of a fault or variant; see 'meshcert list faults'.")
    String specimen = "";

    @Option(names = "--clock", paramLabel = "KIND", description = "stepped (the default) or real.")
    Clock clock = Clock.STEPPED;

    @Mixin
    SettingOptions settings = new SettingOptions();

    @Override
    public Integer call() {
        if (Stream.of(stdio, udp != null, serial != null).filter(given -> given).count() != 1) {
            throw new UsageException("give one of --stdio, --udp and --serial");
        }
        if (baud <= 0) {
            throw new UsageException("--baud must be above 0");
        }
        Device stepped = new ReferenceConnector(specimen, settings.chosen()).simulate(Protocols.named(protocol));
        AgentServer agent = new AgentServer(clock == Clock.REAL ? new RealClockDevice(stepped) : stepped);
        if (udp != null) {
            InetSocketAddress address = UdpChannel.address(udp, 0);
            UdpChannel channel = UdpChannel.listeningOn(address);
            serve(agent, channel, "udp://" + udp.substring(0, udp.lastIndexOf(':') + 1) + channel.localPort());
        } else if (serial != null) {
            serve(agent, SerialChannel.open(serial, baud), "serial:" + serial);
        } else {
            serveStandardStreams(agent);
        }
        return 0;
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
