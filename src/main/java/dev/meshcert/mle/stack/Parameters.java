package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import java.util.Map;
import java.util.TreeMap;

/** The parameters that the whole network shares (sections 6.9 and 6.10). */
public class Parameters {
    private static final int MAX_PENDING_CHANGES = 64;

    private final Node node;
    private final Outbox outbox;
    private final Map<Integer, Bytes> current = new TreeMap<>(Map.of(
            NetworkParameter.CHANNEL, Bytes.of(0, 11),
            NetworkParameter.PAN_ID, Bytes.of(0xfa, 0xce),
            NetworkParameter.PERMIT_JOINING, Bytes.of(0),
            NetworkParameter.BEACON_PAYLOAD, Bytes.EMPTY));
    private int pendingChanges;

    public Parameters(Node node, Outbox outbox) {
        this.node = node;
        this.outbox = outbox;
    }

    void announce(NetworkParameter change) {
        if (!isKnown(change)) {
            throw new RefusedException("no network parameter has this id and a value of this size");
        }
        outbox.send(node.network().siteGroup(), Message.of(Command.UPDATE, change.toTlv()));
        schedule(change);
    }

    /** No command is meant to carry the request, and an Advertisement has the fewest side effects. */
    void request(Ipv6Address neighbour) {
        outbox.send(neighbour, node.network().numbering().askingForParameters(Message.of(Command.ADVERTISEMENT)));
    }

    protected void onUpdate(Message update) {
        NetworkParameter.in(update).stream().filter(this::isKnown).forEach(this::schedule);
    }

    void onRequest(Datagram request) {
        outbox.whenDue(request, () -> outbox.send(request.source(), currentValues()));
    }

    private boolean isKnown(NetworkParameter parameter) {
        return parameter.isDefined()
                && node.claims()
                        .values()
                        .find(Names.PARAMETERS)
                        .map(ids -> ids.contains(Integer.toString(parameter.id())))
                        .orElse(true);
    }

    private Message currentValues() {
        return new Message(
                Command.UPDATE.code(),
                current.entrySet().stream()
                        .map(entry -> new NetworkParameter(entry.getKey(), 0, entry.getValue()).toTlv())
                        .toList());
    }

    /** Each change has a timer of its own, since one parameter may have several values in store. */
    protected void schedule(NetworkParameter change) {
        if (pendingChanges == MAX_PENDING_CHANGES) {
            return;
        }
        pendingChanges++;
        node.timers().after(change.delay(), () -> {
            pendingChanges--;
            apply(change);
        });
    }

    protected void apply(NetworkParameter change) {
        current.put(change.id(), change.value());
        node.platform().report(Names.PARAMETER, Fields.of(Names.ID, change.id()).with(Names.VALUE, change.value()));
    }
}
