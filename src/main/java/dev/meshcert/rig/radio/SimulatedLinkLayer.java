package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.lowpan.LowpanDecoder;
import dev.meshcert.lowpan.LowpanEncoder;
import dev.meshcert.lowpan.MacFrame;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Gives a simulated device a link layer, so that {@code serve} can offer it as an agent with whole frames. */
public final class SimulatedLinkLayer extends ForwardingDevice {
    private final RadioNetwork network = RadioNetwork.DEFAULT;
    private final Greeting greeting;
    private LowpanEncoder encoder = new LowpanEncoder(true, 0, 0);
    private LowpanDecoder decoder = new LowpanDecoder();
    private Optional<Bytes> linkKey = Optional.empty();
    private int pan = network.pan();

    public SimulatedLinkLayer(Device simulated) {
        super(simulated);
        Set<String> controls = new TreeSet<>(simulated.greeting().controls());
        controls.add(Controls.FRAMES);
        this.greeting = simulated.greeting().withControls(controls);
    }

    @Override
    public Greeting greeting() {
        return greeting;
    }

    @Override
    public void apply(Input input) {
        if (input instanceof Input.Receive receive) {
            List<Frame> datagrams = receive.frames().stream()
                    .flatMap(frame -> read(frame.data()).stream())
                    .toList();
            super.apply(new Input.Receive(datagrams));
            return;
        }
        if (input instanceof Input.Reset) {
            encoder = new LowpanEncoder(true, 0, 0);
        } else if (input instanceof Input.Start start) {
            decoder = new LowpanDecoder();
            pan = start.configuration().integer("pan", 0, 0xffff);
            linkKey = Optional.of(start.configuration()
                    .parsed(
                            RadioNetwork.LINK_KEY,
                            "16 bytes of hex",
                            hex -> network.securing(Bytes.fromHex(hex)).key()));
        }
        super.apply(input);
    }

    private Optional<Frame> read(Bytes bytes) {
        try {
            MacFrame frame = MacFrame.parse(bytes);
            return Optional.ofNullable(
                    frame == null
                            ? null
                            : decoder.read(
                                    frame,
                                    frame.source().bits(),
                                    linkKey.stream().toList(),
                                    now()));
        } catch (MalformedException | LowpanDecoder.LockedException e) {
            return Optional.empty();
        }
    }

    @Override
    public List<Output> drain() {
        return super.drain().stream()
                .flatMap(output -> output instanceof Output.Transmission sent ? frames(sent) : Stream.of(output))
                .toList();
    }

    private Stream<Output> frames(Output.Transmission sent) {
        try {
            return network.frames(encoder, sent.frame(), pan, linkKey).stream()
                    .map(frame -> new Output.Transmission(sent.time(), new Frame(0, frame)));
        } catch (UnsupportedException e) {
            // A link layer drops what it cannot carry.
            return Stream.empty();
        }
    }
}
