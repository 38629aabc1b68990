package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.lowpan.FrameCipher;
import dev.meshcert.lowpan.LowpanDecoder;
import dev.meshcert.lowpan.LowpanEncoder;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MacFrame;
import dev.meshcert.lowpan.RetryFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;

/** An agent that takes and gives whole 802.15.4 frames. The suite is its neighbours' link layer, on perfect air. */
public final class FrameAgentDevice extends ForwardingDevice implements RadioDevice {
    private final RadioNetwork network;
    private final Greeting greeting;
    private final FrameLog log = new FrameLog();
    private LowpanEncoder encoder = newEncoder();
    private LowpanDecoder decoder = new LowpanDecoder();
    private RetryFilter retries = new RetryFilter();
    private Optional<Bytes> protocolKey = Optional.empty();
    private Optional<Bytes> borrowedKey = Optional.empty();
    private Bytes linkKey;
    private long eui64;
    private int pan;

    private FrameAgentDevice(Device agent, RadioNetwork network) {
        super(agent);
        this.network = network;
        Set<String> controls = new TreeSet<>(agent.greeting().controls());
        controls.add(Controls.SECURE_WITH);
        this.greeting = agent.greeting().withControls(controls);
        this.linkKey = keyFor(0);
        this.pan = network.pan();
    }

    /** The agent as it is, unless its greeting declares whole frames. */
    public static Device over(Device agent, RadioNetwork network) {
        return agent.greeting().controls().contains(Controls.FRAMES) ? new FrameAgentDevice(agent, network) : agent;
    }

    // Nothing is lost on the way, so no frame asks for an acknowledgement.
    private static LowpanEncoder newEncoder() {
        return new LowpanEncoder(false, 0, 1);
    }

    private Bytes keyFor(long seed) {
        return network.linkKey().orElseGet(() -> Bytes.random(new SplittableRandom(~seed), FrameCipher.KEY_LENGTH));
    }

    @Override
    public Greeting greeting() {
        return greeting;
    }

    @Override
    public void apply(Input input) {
        if (input instanceof Input.Action action && action.name().equals(Controls.SECURE_WITH)) {
            borrowedKey = SharedKey.chosenBy(action);
        } else if (input instanceof Input.Start start) {
            start(start.configuration());
        } else if (input instanceof Input.Receive receive) {
            deliver(receive.frames());
        } else {
            super.apply(input);
        }
        if (input instanceof Input.Reset reset) {
            log.reset();
            linkKey = keyFor(reset.seed());
            borrowedKey = Optional.empty();
            encoder = newEncoder();
        }
    }

    private void start(Fields configuration) {
        protocolKey = SharedKey.in(configuration);
        eui64 = configuration.has("address")
                ? Ipv6Address.parse(configuration.text("address")).eui64()
                : 0;
        pan = network.pan();
        decoder = new LowpanDecoder();
        retries = new RetryFilter();
        if (network.linkKey().isEmpty()) {
            log.addKey(linkKey);
        }
        super.apply(new Input.Start(configuration
                .with("channel", network.channel())
                .with("pan", pan)
                .with(RadioNetwork.LINK_KEY, linkKey)));
    }

    private void deliver(List<Frame> datagrams) {
        List<Frame> frames = datagrams.stream()
                .flatMap(datagram ->
                        network.frames(encoder, datagram, pan, Optional.of(borrowedKey.orElse(linkKey))).stream())
                .map(frame -> new Frame(0, frame))
                .toList();
        // The fragments of one datagram need no batch.
        for (List<Frame> step : datagrams.size() > 1
                ? List.of(frames)
                : frames.stream().map(List::of).toList()) {
            super.apply(new Input.Receive(step));
            step.forEach(frame -> log.add(now(), true, frame.data()));
        }
    }

    @Override
    public List<Output> drain() {
        List<Output> outputs = new ArrayList<>();
        for (Output output : super.drain()) {
            if (output instanceof Output.Transmission sent) {
                log.add(sent.time(), false, sent.frame().data());
                read(sent).ifPresent(outputs::add);
            } else if (output instanceof Output.Event event && event.name().equals(RadioNetwork.LINK_KEY)) {
                linkKey = event.fields()
                        .parsed(
                                "key",
                                "16 bytes of hex",
                                hex -> network.securing(Bytes.fromHex(hex)).key());
            } else {
                outputs.add(output);
            }
        }
        return outputs;
    }

    private Optional<Output> read(Output.Transmission sent) {
        try {
            MacFrame frame = MacFrame.parse(sent.frame().data());
            if (frame == null || !frame.isData() || retries.earlierCopies(frame.bytes(), sent.time()) > 0) {
                return Optional.empty();
            }
            // The suite's neighbours follow the device into a new PAN, as they would after an Update.
            pan = frame.pan();
            long sender = frame.source().size() == MacAddress.EXTENDED
                    ? frame.source().bits()
                    : eui64;
            List<Bytes> keys =
                    Stream.concat(Stream.of(linkKey), protocolKey.stream()).toList();
            return Optional.ofNullable(decoder.read(frame, sender, keys, sent.time()))
                    .map(datagram -> new Output.Transmission(sent.time(), datagram));
        } catch (MalformedException e) {
            return Optional.of(new Output.Log(sent.time(), "a frame that cannot be read: " + e.reason()));
        } catch (LowpanDecoder.LockedException e) {
            throw DisturbedException.byLostOutput("the device secured a frame with a key that the suite lacks; "
                    + "install the '" + RadioNetwork.LINK_KEY + "' of 'start', or report the key in use");
        }
    }

    @Override
    public FrameLog frames() {
        return log;
    }

    @Override
    public Optional<AirMonitor> air() {
        return Optional.empty();
    }
}
