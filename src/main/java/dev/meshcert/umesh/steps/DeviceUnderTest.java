package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;

/** Starts the device, and knows its TID and address. */
public final class DeviceUnderTest {
    private static final int ADDRESS_SIZE = 4;

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final UmeshModel model;
    private Fields configuration = Fields.NONE;
    private Mark started;
    private int starts;

    public DeviceUnderTest(Session session, Declarations declared, Listener listener) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.model = (UmeshModel) session.watcher();
        this.started = session.mark();
    }

    /** Starts it willing to take every mode, with one TID throughout, unless the changes say otherwise. */
    void start(Fields changes) {
        if (!changes.equals(Fields.NONE)) {
            session.profile().require(Controls.CONFIGURE);
        }
        startWith(Fields.of(Field.MODE, declared.carrier())
                .with(Field.PLAIN, true)
                .with(Field.CRC, true)
                .with(Field.ROTATION, 0)
                .with(Field.GRACE, 0)
                .with(Field.ADDRESS, Bytes.random(session.random(), ADDRESS_SIZE))
                .with(changes));
    }

    /** For an option that is only a SHOULD. A device that cannot be set so has no case to answer. */
    void startWithOption(Fields changes) {
        tryStart(changes).ifPresent(reason -> {
            throw Undecided.notApplicable("the device cannot be started with " + changes + ": " + reason);
        });
    }

    /** Why the device would not start with the changes, if it would not. */
    Optional<String> tryStart(Fields changes) {
        session.profile().require(Controls.CONFIGURE);
        try {
            start(changes);
            return Optional.empty();
        } catch (RefusedException | UnsupportedException e) {
            return Optional.of(e.reason());
        }
    }

    UmeshModel model() {
        return model;
    }

    void startWith(Fields whole) {
        configuration = whole;
        started = session.start(whole);
        starts++;
    }

    Fields configuration() {
        return configuration;
    }

    /** The mode that it was told to send in, which its neighbours use too. */
    Mode mode() {
        return configuration.has(Field.MODE) ? Formats.mode(configuration) : declared.carrier();
    }

    Mark started() {
        return started;
    }

    /** Changes whenever the device has lost its keys. */
    int starts() {
        return starts;
    }

    Bytes address() {
        return declared.hasAgent()
                ? configuration.bytes(Field.ADDRESS)
                : Bytes.fromHex(session.profile().value(Terms.ADDRESS));
    }

    Tid tid() {
        if (declared.hasAgent()) {
            return earlierTid(0);
        }
        return overheardTid().orElseGet(() -> {
            provoke();
            return overheardTid()
                    .orElseThrow(() -> Undecided.inconclusive("the device sent no packet to show its TID"));
        });
    }

    /** The TID that it had so many draws ago. */
    Tid earlierTid(int back) {
        List<Tid> tids = model.tids().isEmpty()
                ? draws().stream().map(DeviceUnderTest::tidIn).toList()
                : model.tids();
        if (back >= tids.size()) {
            throw Undecided.inconclusive("the device has not had so many TIDs");
        }
        return tids.get(tids.size() - 1 - back);
    }

    /** Each draw of a TID since the start, oldest first; never empty. */
    List<Output.Event> draws() {
        if (listener.awaitEvent(started, declared.reaction(), Events.TID, event -> true)
                .isEmpty()) {
            throw Undecided.inconclusive("the device did not report its TID when it started");
        }
        return listener.events(started, Events.TID);
    }

    static Tid tidIn(Output.Event draw) {
        try {
            return Formats.tid(draw.fields(), Field.TID);
        } catch (BadFieldException e) {
            throw Undecided.inconclusive("in the device's tid event, " + e.getMessage());
        }
    }

    private Optional<Tid> overheardTid() {
        List<Output> outputs = session.outputs();
        for (int i = outputs.size() - 1; i >= started.index(); i--) {
            Optional<Tid> stid = listener.heard
                    .of(outputs.get(i))
                    .map(heard -> heard.content().packet())
                    .map(packet -> packet.header().stid())
                    .filter(tid -> !tid.equals(Peers.PASSER_BY));
            if (stid.isPresent()) {
                return stid;
            }
        }
        return Optional.empty();
    }

    /** Gets a broadcast out of a device without an agent: a forwarded request, or else its next beacon. */
    Mark provoke() {
        Mark mark = session.mark();
        Mode mode = declared.carrier();
        boolean floods = declared.routes() && !mode.keyed();
        if (floods) {
            Request request = new Request(
                    session.random().nextInt(1 << 14, 1 << 28),
                    Bytes.random(session.random(), ADDRESS_SIZE),
                    List.of());
            Header header = Header.of(mode, declared.uorpL3(), null, Peers.PASSER_BY);
            Packet packet = new Packet(header, declared.messages().encode(request));
            mark = session.inject("passer-by", new Frame(0, declared.packets().encode(packet, Key.NONE, 0)));
        }
        long window = floods ? declared.reaction() : session.profile().timer(Terms.BEACON);
        var unused = listener.heard.await(mark, window, heard -> heard.content().packet() != null);
        return mark;
    }
}
