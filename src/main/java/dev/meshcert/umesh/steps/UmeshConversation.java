package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.fuzz.UorpMessages;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The fuzzer's neighbours A and B. A letter's own header says who sends it, and in which mode it is sealed. */
public final class UmeshConversation implements Conversation {
    /** The bytes are a header and data in the clear. */
    private static final String SEALED = "sealed";

    /** The bytes are all that follows the Length byte. */
    private static final String FRAMED = "framed";

    private static final String RAW = "raw";

    /** Stands in for the device's TID. */
    private static final Tid DEVICE = new Tid(0xde71_ce00L);

    private static final Tid A = new Tid(0x4a);
    private static final Tid B = new Tid(0x4b4b);
    private static final Bytes SOUGHT = Bytes.fromHex("50c8");

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;
    private final List<Mode> modes;
    private final Map<Bytes, Bytes> standIns = new LinkedHashMap<>();
    private final Tid deviceTid;
    private final boolean keyed;

    private UmeshConversation(Session session, boolean withKeys) {
        this.session = session;
        this.declared = new Declarations(session);
        this.listener = new Listener(session, declared);
        this.device = new DeviceUnderTest(session, declared, listener);
        this.peers = new Peers(session, declared, listener, device);
        this.modes = Stream.of(Mode.values()).filter(declared::has).toList();
        this.keyed =
                declared.carrier().keyed() || (withKeys && session.profile().can(Actions.INSTALL_KEY));
        device.start(Fields.NONE);
        this.deviceTid = device.tid();
        peers.assign("A", A);
        peers.assign("B", B);
        standIn(DEVICE.value(), deviceTid.value());
        if (declared.hasAgent() || session.profile().claims().values().has(Terms.ADDRESS)) {
            standIns.put(UorpMessages.OWN_ADDRESS, device.address());
        }
        peers.admitRouting("A");
        peers.admitRouting("B");
    }

    public static List<FuzzState> states() {
        return List.of(
                new FuzzState("fresh", session -> new UmeshConversation(session, false)),
                new FuzzState("keyed", session -> new UmeshConversation(session, true).requireKeys()),
                new FuzzState("discovering", session -> new UmeshConversation(session, true).discover()),
                new FuzzState("relaying", session -> new UmeshConversation(session, true).relay()));
    }

    private UmeshConversation requireKeys() {
        if (modes.stream().noneMatch(Mode::keyed)) {
            throw Undecided.notApplicable("the device declares no mode that has a key");
        }
        session.profile().require(Actions.INSTALL_KEY);
        return this;
    }

    private UmeshConversation discover() {
        requireRouting();
        Mark asked = session.act(Actions.DISCOVER, Fields.of(Field.ADDRESS, SOUGHT));
        standIn(
                UorpMessages.OWN_REQUEST,
                expect("an RREQ", asked, RoutingMessage.Request.class).id());
        return this;
    }

    /** The device carries a route from A through B. */
    private UmeshConversation relay() {
        requireRouting();
        long id = session.random().nextInt(1 << 14, 1 << 28);
        expect(
                "the RREQ forwarded",
                peers.send("A", new RoutingMessage.Request(id, SOUGHT, List.of())),
                RoutingMessage.Request.class);
        expect(
                "the RREP forwarded",
                peers.send("B", new RoutingMessage.Reply(id, UorpMessages.ONWARD_LABEL, List.of())),
                RoutingMessage.Reply.class);
        standIn(UorpMessages.OWN_REQUEST, id);
        return this;
    }

    private void requireRouting() {
        if (!declared.routes()) {
            throw Undecided.notApplicable("the device does not declare '" + Terms.UORP + "'");
        }
    }

    private <M extends RoutingMessage> M expect(String what, Mark mark, Class<M> type) {
        return listener.heard
                .await(
                        mark,
                        declared.reaction(),
                        heard -> type.isInstance(heard.content().message()))
                .map(heard -> type.cast(heard.content().message()))
                .orElseThrow(() -> new Unmet(what, "none"));
    }

    private void standIn(long standIn, long value) {
        standIns.put(declared.dialect().integer(standIn), declared.dialect().integer(value));
    }

    @Override
    public List<String> routes() {
        return List.of(SEALED, FRAMED, RAW);
    }

    @Override
    public Letter draw(Dice dice) {
        Mode mode = dice.pick(modes);
        mode = mode.keyed() && !keyed && !dice.oneIn(4) ? declared.carrier() : mode;
        boolean routing = declared.routes() && !dice.oneIn(4);
        Header header = Header.of(
                mode,
                routing ? declared.uorpL3() : dice.below(Control.MAX_L3 + 1),
                dice.oneIn(3) ? null : DEVICE,
                dice.oneIn(10) ? new Tid(dice.number(32)) : dice.pick(List.of(A, B)));
        int room = (int) session.profile().number(Terms.MAX_LENGTH)
                - declared.packets().length(new Packet(header, Bytes.EMPTY));
        Bytes data = routing ? declared.messages().encode(new UorpMessages(dice).next()) : dice.bytes(dice.size(room));
        Packet packet = new Packet(header, data.slice(0, Math.min(room, data.length())));
        if (!dice.oneIn(4)) {
            return new Letter(SEALED, header.encode(declared.dialect()).concat(packet.payload()));
        }
        Bytes frame = declared.packets().encode(packet, Key.NONE, dice.number(16));
        return dice.oneIn(3) ? new Letter(RAW, frame) : new Letter(FRAMED, frame.from(1));
    }

    @Override
    public void send(Letter letter) {
        if (letter.route().equals(RAW)) {
            peers.inject("stranger", letter.bytes());
            return;
        }
        Bytes content = letter.bytes();
        for (Map.Entry<Bytes, Bytes> standIn : standIns.entrySet()) {
            content = content.replace(standIn.getKey(), standIn.getValue());
        }
        Bytes frame = PacketCodec.withLength(content.slice(0, Math.min(content.length(), Packet.MAX_LENGTH)));
        try {
            SealedPacket clear = declared.packets().parse(frame);
            Tid stid = clear.header().stid();
            peers.inject(
                    stid.equals(A) ? "A" : stid.equals(B) ? "B" : "stranger",
                    letter.route().equals(SEALED) ? seal(clear) : frame);
        } catch (MalformedException headerless) {
            peers.inject("stranger", frame);
        }
    }

    /** Keeps the header's own bytes, and cuts data for which the counter and the check leave no room. */
    private Bytes seal(SealedPacket clear) {
        Header header = clear.header();
        Mode mode = header.mode();
        int room = Packet.MAX_LENGTH
                - clear.head().length()
                - declared.dialect().counterSize(mode)
                - declared.dialect().checkSize(mode);
        if (room < 0) {
            return PacketCodec.withLength(clear.head());
        }
        Bytes data = clear.body().slice(0, Math.min(room, clear.body().length()));
        boolean hasKey = keyed
                && declared.has(mode)
                && List.of(A, B).contains(header.stid())
                && (header.dtid() == null || header.dtid().equals(deviceTid));
        if (!hasKey) {
            return declared.packets().seal(clear.head(), mode, data, Key.NONE, 0);
        }
        Channel channel = peers.channel(KeySlot.incoming(header), mode);
        return declared.packets().seal(clear.head(), mode, data, channel.key(), channel.counter());
    }

    /** The probe has a sender of its own, whose counter no move can have put out of step. */
    @Override
    public boolean answersProbe() {
        if (!declared.hasAgent()) {
            return !listener.heard.since(device.provoke()).isEmpty();
        }
        Header header = Header.of(declared.carrier(), declared.dataL3(), deviceTid, Peers.PASSER_BY);
        Bytes frame = peers.channel(KeySlot.incoming(header), header.mode()).seal(new Packet(header, Bytes.of(1)));
        return listener.awaitEvent(peers.inject("probe", frame), declared.reaction(), Events.DELIVER, event -> true)
                .isPresent();
    }
}
