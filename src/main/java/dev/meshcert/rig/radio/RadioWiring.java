package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Input;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.rig.bare.Medium;
import dev.meshcert.rig.bare.Wiring;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A bare device on the air. */
public final class RadioWiring implements Wiring {
    private final RadioCarrier carrier;
    private final RadioNetwork network;
    private final long eui64;
    private final AirMonitor air;
    private final FrameLog log = new FrameLog();
    private Optional<Bytes> linkKey;

    /** The device is given by its link-local address. */
    public RadioWiring(RadioCarrier carrier, RadioNetwork network, Ipv6Address device) {
        this(carrier, network, device.eui64(), network.linkKey());
    }

    private RadioWiring(RadioCarrier carrier, RadioNetwork network, long eui64, Optional<Bytes> linkKey) {
        this.carrier = carrier;
        this.network = network;
        this.air = new AirMonitor(network.needsAcks());
        this.eui64 = eui64;
        this.linkKey = linkKey;
    }

    public RadioCarrier carrier() {
        return carrier;
    }

    /** The wiring of a simulated device, whose link layer takes the key that its stack would give it. */
    public RadioWiring serving(RadioCarrier own, Device simulated, Fields configuration) {
        Optional<Bytes> shared = SharedKey.find(simulated, configuration, network.otherKeys());
        return new RadioWiring(own, network, eui64, shared.or(network::linkKey));
    }

    @Override
    public Medium suiteEnd(long patience) {
        return new NeighbourRadio(carrier.suiteEnd(network, patience), network, eui64, air, log, () -> linkKey);
    }

    @Override
    public Medium deviceEnd(Optional<String> place) {
        return new DeviceRadio(carrier.deviceEnd(network, place), network, eui64, linkKey);
    }

    @Override
    public Set<String> controls() {
        return Set.of(Controls.LINK_LAYER, Controls.SECURE_WITH);
    }

    @Override
    public Device wrap(Device bare) {
        return new OnAir(bare);
    }

    @Override
    public List<RigCheck> checks() {
        return carrier.checks(network);
    }

    @Override
    public String advice() {
        return String.format(
                "Check that %s, that the device is on channel %d in PAN 0x%04x, and that its EUI-64 is %016x.",
                carrier.advice(), network.channel(), network.pan(), eui64);
    }

    private final class OnAir extends ForwardingDevice implements RadioDevice {
        OnAir(Device bare) {
            super(bare);
        }

        @Override
        public void apply(Input input) {
            if (input instanceof Input.Action action && action.name().equals(Controls.SECURE_WITH)) {
                linkKey = SharedKey.chosenBy(action).or(network::linkKey);
            } else if (input instanceof Input.Start && greeting().controls().contains(Controls.RESET)) {
                air.restarting(true);
                try {
                    super.apply(input);
                } finally {
                    air.restarting(false);
                }
            } else {
                if (input instanceof Input.Reset) {
                    linkKey = network.linkKey();
                    log.reset();
                }
                super.apply(input);
            }
        }

        @Override
        public void advance(long until) {
            super.advance(until);
            if (now() >= until) {
                air.waitedUntil(until);
            }
        }

        @Override
        public FrameLog frames() {
            return log;
        }

        @Override
        public Optional<AirMonitor> air() {
            return Optional.of(air);
        }
    }
}
