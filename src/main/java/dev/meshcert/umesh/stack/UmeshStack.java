package dev.meshcert.umesh.stack;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.Tid;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One uMesh node: joins layer 2 to uORP and to the application. */
final class UmeshStack implements Stack {
    private final Platform platform;
    private final Parts parts;
    private final Configuration configuration;
    private final Timers timers;
    private final Identity identity;
    private final LinkLayer link;
    private final RoutingCodec routing;
    private final Router router;

    UmeshStack(Platform platform, Parts parts, Fields settings, Configuration configuration) {
        Dialect dialect = Terms.dialect(settings);
        boolean checksFirstCopy = settings.text(Terms.FIRST_RREQ).equals(Terms.CHECKED);
        this.platform = platform;
        this.parts = parts;
        this.configuration = configuration;
        this.timers = new Timers(platform);
        this.identity = new Identity(platform, timers, parts, configuration);
        this.link = new LinkLayer(platform, parts, configuration, identity, Terms.packetCodec(settings));
        this.routing = new RoutingCodec(dialect);
        this.router = new Router(platform, timers, parts, configuration.address(), checksFirstCopy, this::sendRouting);
    }

    @Override
    public void start() {
        identity.announce();
    }

    @Override
    public void link(Input.Link change) {
        // The one medium is always there.
    }

    @Override
    public void receive(Frame frame) {
        try {
            Optional<Packet> accepted = link.accept(frame.data());
            if (accepted.isPresent()) {
                dispatch(accepted.get());
            }
        } catch (MalformedException e) {
            // What cannot be parsed or authenticated is dropped without a word.
        }
    }

    private void dispatch(Packet packet) throws MalformedException {
        Header header = packet.header();
        if (parts.routes() && header.l3() == parts.uorpL3()) {
            router.receive(header.stid(), routing.decode(packet.payload()));
        } else {
            platform.report(
                    Events.DELIVER,
                    Fields.of(Field.STID, header.stid())
                            .with(Field.L3, header.l3())
                            .with(Field.DATA, packet.payload()));
        }
    }

    private void sendRouting(@Nullable Tid dtid, RoutingMessage message) {
        try {
            link.send(configuration.mode(), parts.uorpL3(), dtid, routing.encode(message));
        } catch (RefusedException e) {
            // To uORP, a message that is too long or has no key is lost like any other.
        }
    }

    @Override
    public void act(Input.Action action) {
        Fields fields = action.fields();
        switch (action.name()) {
            case Actions.SEND ->
                link.send(
                        fields.has(Field.MODE) ? Formats.mode(fields) : configuration.mode(),
                        fields.integer(Field.L3, 0, Control.MAX_L3),
                        Formats.destination(fields),
                        fields.bytes(Field.DATA));
            case Actions.INSTALL_KEY -> link.install(Formats.keySlot(fields), Formats.key(fields));
            case Actions.SET_COUNTER ->
                link.skipTo(Formats.destination(fields), Formats.integer(fields, Field.COUNTER));
            case Actions.NEIGHBOUR_RENAMED -> rename(Formats.tid(fields, Field.TID), Formats.tid(fields, Field.TO));
            default -> router.act(action);
        }
    }

    private void rename(Tid from, Tid to) {
        link.rename(from, to);
        router.rename(from, to);
    }

    @Override
    public long nextDeadline() {
        return timers.nextDeadline();
    }

    @Override
    public void runTimers() {
        timers.runDue();
    }
}
