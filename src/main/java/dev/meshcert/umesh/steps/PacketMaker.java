package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.steps.PacketClauses.Twist;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns a scenario's words into a neighbour's packet. */
public final class PacketMaker {
    private static final int USUAL_SIZE = 8;
    private static final long BIT_32 = 1L << 32;

    /** A packet without data may come out the same each time. */
    private static final int MOST_DRAWS = 8;

    /** A packet as it was meant, and the bytes that go on the air. */
    record Made(Packet packet, Bytes frame) {}

    private final Session session;
    private final Declarations declared;
    private final DeviceUnderTest device;
    private final Peers peers;

    public PacketMaker(Session session, Declarations declared, DeviceUnderTest device, Peers peers) {
        this.session = session;
        this.declared = declared;
        this.device = device;
        this.peers = peers;
    }

    Mode mode(PacketClauses phrase) {
        return phrase.mode()
                .map(number -> phrase.needsDeclaredMode()
                        ? declared.mode(number)
                        : Mode.of(number).orElseThrow())
                .orElseGet(peers::carrier);
    }

    int l3(PacketClauses phrase) {
        int l3 = phrase.l3()
                .orElseGet(() -> phrase.is(Twist.KEY_EXCHANGE) ? declared.keyExchangeL3() : declared.dataL3());
        if (!declared.delivers(l3)) {
            throw Undecided.notApplicable("the device keeps layer-3 number " + l3 + " for uORP");
        }
        return l3;
    }

    Bytes data(PacketClauses phrase, Header header) {
        return data(phrase, declared.packets().length(new Packet(header, Bytes.EMPTY)));
    }

    /** The overhead is what the Length byte counts besides the data. */
    Bytes data(PacketClauses phrase, int overhead) {
        int room = (int) session.profile().number(Terms.MAX_LENGTH) - overhead;
        int size = phrase.is(Twist.LONGEST)
                ? room
                : phrase.is(Twist.TOO_LONG) ? room + 1 : phrase.size().orElse(USUAL_SIZE);
        return phrase.is(Twist.ZEROS) ? Bytes.zeros(size) : Bytes.random(session.random(), size);
    }

    Header header(PacketClauses phrase, int l3, String sender) {
        Header header = Header.of(mode(phrase), l3, destination(phrase), peers.tid(sender));
        return phrase.twist()
                .map(twist -> switch (twist) {
                    case SECOND_CONTROL_BYTE -> header.withSpare(Bytes.zeros(2));
                    case THIRD_CONTROL_BYTE -> header.withSpare(Bytes.zeros(3));
                    case FIVE_CONTROL_BYTES -> header.withSpare(Bytes.zeros(5));
                    case RESERVED_BITS -> header.withSpare(Bytes.of(0x03, 0x3c));
                    default -> header;
                })
                .orElse(header);
    }

    private @Nullable Tid destination(PacketClauses phrase) {
        if (phrase.kind() != PacketClauses.Kind.PACKET
                && phrase.flippedDtidBit().isEmpty()) {
            return null;
        }
        int back = phrase.is(Twist.PREVIOUS_TID) ? 1 : phrase.is(Twist.OLDER_TID) ? 2 : 0;
        long own = (back == 0 ? device.tid() : device.earlierTid(back)).value();
        if (phrase.is(Twist.ZERO_TID) || phrase.is(Twist.HIGHEST_TID)) {
            long special = phrase.is(Twist.ZERO_TID) ? 0 : Dialect.MAX_INTEGER;
            // A device may have drawn this one, and then any other TID makes the point.
            return new Tid(own == special ? special ^ 1 : special);
        }
        return new Tid(own ^ phrase.flippedDtidBit().map(bit -> 1L << bit).orElse(0L));
    }

    /** Draws data until the frame's tag fits by parts or not at all, so that luck never fails a device. */
    Made make(PacketClauses phrase, Header header, Supplier<Bytes> data) {
        // A key of zeros is what an empty entry of a key table holds.
        Channel own = phrase.is(Twist.NO_KEY)
                ? new Channel(declared.packets(), Key.NONE, 0)
                : peers.channel(KeySlot.incoming(header), header.mode());
        Channel sealing = sealingChannel(phrase, header, own);
        Bytes head = head(phrase, header);
        for (int draws = 1; ; ) {
            Packet packet = new Packet(header, data.get());
            if (head.length() + declared.packets().length(packet) - header.size() > Packet.MAX_LENGTH) {
                throw Undecided.inconclusive("so much data does not fit a packet");
            }
            Bytes sound =
                    declared.packets().seal(head, header.mode(), packet.payload(), sealing.key(), sealing.counter());
            int check = sound.length() - declared.dialect().checkSize(header.mode());
            if (phrase.damage().filter(damage -> !damage.suits(sound, check)).isPresent()) {
                if (packet.payload().length() < USUAL_SIZE || phrase.is(Twist.ZEROS)) {
                    throw new IllegalArgumentException("so little data may never give the check that is wanted");
                }
                continue;
            }
            Bytes frame = phrase.damage()
                    .map(damage -> damage.doneTo(sound, head, check, session.random()))
                    .orElse(sound);
            boolean genuine = sealing.equals(own) && frame.equals(sound);
            boolean rightByLuck = genuine && phrase.damage().isPresent();
            if (draws++ == MOST_DRAWS || !(rightByLuck || (!genuine && fitsByLuck(frame, own)))) {
                return new Made(packet, frame);
            }
        }
    }

    /** Another key comes with its own counter, as a device that tries it would have it. */
    private Channel sealingChannel(PacketClauses phrase, Header header, Channel own) {
        if (phrase.is(Twist.UNKNOWN_KEY)) {
            return new Channel(declared.packets(), Key.random(session.random()), own.counter());
        }
        return phrase.keyOwner()
                .map(owner -> new KeySlot(KeySlot.Use.FROM, peers.tid(owner)))
                .or(() -> phrase.twist().flatMap(PacketMaker::otherUse).map(use -> new KeySlot(use, header.stid())))
                .map(slot -> peers.channel(slot, header.mode()))
                .orElse(own);
    }

    private static Optional<KeySlot.Use> otherUse(Twist twist) {
        return switch (twist) {
            case BROADCAST_KEY -> Optional.of(KeySlot.Use.BROADCAST_FROM);
            case UNICAST_KEY -> Optional.of(KeySlot.Use.FROM);
            case REVERSE_KEY -> Optional.of(KeySlot.Use.TO);
            default -> Optional.empty();
        };
    }

    private Bytes head(PacketClauses phrase, Header header) {
        Dialect dialect = declared.dialect();
        Bytes whole = header.encode(dialect);
        if (phrase.twist().isEmpty()) {
            return whole;
        }
        Bytes control = header.control().encode();
        Bytes source = dialect.integer(header.stid().value());
        Bytes beforeSource = whole.slice(0, whole.length() - source.length());
        return phrase.twist()
                .map(twist -> switch (twist) {
                    case DTID_OVER_32_BITS ->
                        control.concat(dialect.integer(BIT_32 + device.tid().value()))
                                .concat(source);
                    case STID_OVER_32_BITS -> beforeSource.concat(dialect.integer(BIT_32 + 1));
                    case STID_OF_SIX_BYTES ->
                        beforeSource.concat(dialect.integer(header.stid().value(), 6));
                    case DTID_OF_SIX_BYTES ->
                        control.concat(dialect.integer(device.tid().value(), 6)).concat(source);
                    case PADDED_TIDS -> header.encodePadded(dialect);
                    case RESERVED_MODE ->
                        Bytes.of(whole.at(0) | 0xb0, 0x40 | header.l3() >> 2).concat(whole.from(control.length()));
                    default -> whole;
                })
                .orElse(whole);
    }

    /** Whether a short tag happens to be right for a counter that it was not made for. */
    boolean fitsByLuck(Bytes frame, Channel own) {
        SealedPacket sealed;
        try {
            sealed = declared.packets().parse(frame);
        } catch (MalformedException e) {
            return false;
        }
        Mode mode = sealed.header().mode();
        return mode.keyed()
                && mode.checkSize() <= 2
                && declared.packets()
                        .findCounter(sealed, own.key(), own.counter(), UmeshModel.WIDEST_WINDOW)
                        .isPresent();
    }
}
