package dev.meshcert.rig.radio;

import dev.meshcert.rig.RigCheck;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/**
 * Frames in ZEP over UDP, between two sockets.
 *
 * @param loss the share of packets that the device's end drops, each way, to play a poor link
 */
public record ZepCarrier(InetSocketAddress suite, InetSocketAddress device, int version, double loss)
        implements RadioCarrier {

    public ZepCarrier withLoss(double share) {
        return new ZepCarrier(suite, device, version, share);
    }

    @Override
    public Transceiver suiteEnd(RadioNetwork network, long patience) {
        return new ZepTransceiver(suite, device, version, network.channel(), 0);
    }

    @Override
    public Transceiver deviceEnd(RadioNetwork network, Optional<String> place) {
        return new ZepTransceiver(device, suite, version, network.channel(), loss);
    }

    @Override
    public List<RigCheck> checks(RadioNetwork network) {
        return List.of(new RigCheck("port", () -> {
            suiteEnd(network, 0).close();
            return "the suite can listen for ZEP on " + suite.getHostString() + ":" + suite.getPort();
        }));
    }

    @Override
    public String advice() {
        return "the device listens for ZEP on 'address' and sends to 'suite'";
    }
}
