package dev.meshcert.interop;

import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Opens the user's devices, sorts them by protocol, and closes them all at the end. */
final class UserDevices implements AutoCloseable {
    private static final int MOST_DEVICES = 26;

    private final List<UserDevice> given = new ArrayList<>();
    private final List<UserDevice> copies = new ArrayList<>();

    /** Throws {@link UsageException} for a device that speaks none of the protocols. */
    void open(List<Rig> rigs, List<Protocol> protocols) {
        if (rigs.size() > MOST_DEVICES) {
            throw new UsageException("a matrix takes at most " + MOST_DEVICES + " devices, not " + rigs.size());
        }
        for (int i = 0; i < rigs.size(); i++) {
            Rig rig = rigs.get(i);
            String label = Character.toString('A' + i);
            if (!rig.connector().opensCopies()
                    && rigs.subList(0, i).stream().map(Rig::description).anyMatch(rig.description()::equals)) {
                throw new UsageException(rig.description() + " is given twice, but one device cannot take two roles");
            }
            Optional<Protocol> wanted = protocols.size() == 1 ? Optional.of(protocols.get(0)) : Optional.empty();
            UserDevice participant = new UserDevice(
                    label,
                    RecoveringConnection.open(rig, rig.connector().protocol().or(() -> wanted)));
            given.add(participant);
            requireOneOf(protocols, participant);
        }
    }

    private static void requireOneOf(List<Protocol> protocols, UserDevice participant) {
        Optional<Protocol> spoken = participant.connection().protocol();
        if (spoken.isPresent() && !protocols.contains(spoken.get())) {
            throw new UsageException(
                    "device " + participant.label() + " speaks " + spoken.get().name() + ", not "
                            + protocols.stream().map(Protocol::name).collect(Collectors.joining(" or ")));
        }
    }

    /** Whether a device speaks the protocol. With none that has answered, every protocol counts as spoken. */
    boolean speaks(Protocol protocol) {
        List<Protocol> spoken = given.stream()
                .flatMap(participant -> participant.connection().protocol().stream())
                .toList();
        return spoken.isEmpty() || spoken.contains(protocol);
    }

    /** A device that never answered is in every matrix, so that its absence shows. */
    List<UserDevice> speaking(Protocol protocol) {
        return given.stream()
                .filter(participant -> participant
                        .connection()
                        .protocol()
                        .map(protocol::equals)
                        .orElse(true))
                .toList();
    }

    /** A second instance of a device, or the participant itself if there can be none. */
    UserDevice twinOf(UserDevice participant) {
        if (!participant.canBeCopied() || participant.connection().greeting().isEmpty()) {
            return participant;
        }
        UserDevice copy = participant.openCopy();
        copies.add(copy);
        return copy;
    }

    List<String> troubles() {
        List<String> troubles = new ArrayList<>();
        given.forEach(participant -> troubles.addAll(participant.troubles()));
        copies.forEach(copy -> copy.troubles().forEach(trouble -> troubles.add("the second instance of " + trouble)));
        return List.copyOf(troubles);
    }

    @Override
    public void close() {
        given.forEach(UserDevice::close);
        copies.forEach(UserDevice::close);
    }
}
