package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.NetworkParameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes up values for the device's network parameters, each unlike the one before. */
public final class ParameterValues {
    private static final int FIRST_CHANNEL = 11;
    private static final int CHANNELS = 16;

    private final Peers peers;
    private final List<Integer> declaredIds;
    private final Map<Integer, Integer> issued = new HashMap<>();

    public ParameterValues(Peers peers) {
        this.peers = peers;
        String declared = peers.session().profile().value(Names.PARAMETERS);
        declaredIds = Stream.of(
                        NetworkParameter.BEACON_PAYLOAD,
                        NetworkParameter.PAN_ID,
                        NetworkParameter.CHANNEL,
                        NetworkParameter.PERMIT_JOINING)
                .filter(id -> declared.contains(id.toString()))
                .toList();
    }

    /** The declared ids, the one whose change disturbs a network least coming first. */
    List<Integer> declaredIds() {
        return declaredIds;
    }

    /** A new channel or PAN would cut a bare device off from the rig. */
    public List<Integer> changeableIds() {
        boolean agent = peers.session().profile().can(Controls.CONFIGURE);
        return declaredIds().stream()
                .filter(id -> agent || id == NetworkParameter.BEACON_PAYLOAD)
                .toList();
    }

    int preferredId() {
        return declaredIds().get(0);
    }

    NetworkParameter next(int id) {
        if (!declaredIds().contains(id)) {
            throw Undecided.notApplicable(
                    "the device does not declare the parameter " + NetworkParameter.TITLES.get(id));
        }
        if (!changeableIds().contains(id)) {
            throw UnsupportedException.lacking(Controls.CONFIGURE);
        }
        return any(id);
    }

    /** A new value, whether or not the device declares the parameter. */
    NetworkParameter any(int id) {
        int serial = issued.merge(id, 1, Integer::sum);
        Bytes value = switch (id) {
            case NetworkParameter.CHANNEL -> Bytes.of(0, FIRST_CHANNEL + serial % CHANNELS);
            case NetworkParameter.PAN_ID -> Bytes.of(0x40 + peers.random().nextInt(0x40), serial);
            case NetworkParameter.PERMIT_JOINING -> Bytes.of(serial % 2);
            default -> Bytes.random(peers.random(), 6);
        };
        return new NetworkParameter(id, 0, value);
    }

    NetworkParameter beaconPayload(int length) {
        return new NetworkParameter(
                next(NetworkParameter.BEACON_PAYLOAD).id(), 0, Bytes.random(peers.random(), length));
    }

    /** The fields of the action that announces a change. */
    static Fields asFields(NetworkParameter change) {
        return Fields.of(Names.ID, change.id())
                .with(Names.DELAY, change.delay())
                .with(Names.VALUE, change.value());
    }

    static int idOf(String title) {
        int id = NetworkParameter.TITLES.indexOf(title);
        if (id < 0) {
            throw new IllegalArgumentException("no network parameter is called '" + title + "'");
        }
        return id;
    }
}
