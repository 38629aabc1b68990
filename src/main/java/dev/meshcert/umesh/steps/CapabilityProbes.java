package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.CapabilityProbe;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Provokes what a device may have without declaring it: modes, uORP, new TIDs, a grace and long packets. */
public final class CapabilityProbes {
    private static final long USUAL_ROTATION = 4000;
    private static final int TAG_SIZE = 8;

    private final Session session;
    private final Profile profile;
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;

    private CapabilityProbes(Session session) {
        this.session = session;
        this.profile = session.profile();
        this.declared = new Declarations(session);
        this.listener = new Listener(session, declared);
        this.device = new DeviceUnderTest(session, declared, listener);
        this.peers = new Peers(session, declared, listener, device);
    }

    /** The later ones speak in the modes that the first has found. */
    public static List<CapabilityProbe> all() {
        return List.of(
                probe(
                        Stream.of(Mode.values()).map(Terms::capability).collect(Collectors.toSet()),
                        CapabilityProbes::modes),
                probe(Set.of(Terms.UORP), CapabilityProbes::routing),
                probe(Set.of(), CapabilityProbes::rotation),
                probe(Set.of(), CapabilityProbes::length));
    }

    private static CapabilityProbe probe(Set<String> capabilities, Consumer<CapabilityProbes> stimulus) {
        return new CapabilityProbe(capabilities, session -> stimulus.accept(new CapabilityProbes(session)));
    }

    private void modes() {
        device.startWith(Fields.of(Field.PLAIN, true).with(Field.CRC, true));
        for (Mode mode : declared.undeclaredModes()) {
            // Each cipher gets a neighbour and keys of its own.
            String name = "N" + mode;
            Header header = Header.of(mode, declared.dataL3(), null, peers.tid(name));
            if (declared.hasAgent()
                    ? delivers(name, header, TAG_SIZE) || sends(peers.tid(name), mode, TAG_SIZE)
                    : forwards(name, mode, declared.uorpL3())) {
                session.findings().used(Terms.capability(mode));
            }
        }
    }

    private boolean delivers(String name, Header header, int size) {
        Bytes data = Bytes.random(session.random(), size);
        Mark sent = peers.inject(
                name, peers.channel(KeySlot.incoming(header), header.mode()).seal(new Packet(header, data)));
        return listener.awaitEvent(
                        sent,
                        declared.reaction(),
                        Events.DELIVER,
                        event -> Listener.has(event, Fields.of(Field.DATA, data)))
                .isPresent();
    }

    private boolean sends(Tid dtid, Mode mode, int size) {
        return sendsWithLength(dtid, mode, size).isPresent();
    }

    /** The Length of the packet that the device sends when asked, whether or not its check is the suite's. */
    private Optional<Integer> sendsWithLength(Tid dtid, Mode mode, int size) {
        try {
            peers.admit(dtid, mode);
            Mark asked = session.act(
                    Actions.SEND,
                    Fields.of(Field.DTID, dtid)
                            .with(Field.MODE, mode)
                            .with(Field.L3, declared.dataL3())
                            .with(Field.DATA, Bytes.random(session.random(), size)));
            return listener.heard
                    .await(
                            asked,
                            declared.reaction(),
                            heard -> heard.content().isFor(dtid)
                                    && SendOrders.sealed(heard).header().mode() == mode
                                    && SendOrders.sealed(heard).body().length() >= size)
                    .map(heard -> heard.content().frame().at(0));
        } catch (RefusedException | UnsupportedException e) {
            return Optional.empty();
        }
    }

    /** A device that has not declared uORP may not have declared its number either. */
    private void routing() {
        List<Mode> modes = Stream.of(Mode.CRC16, Mode.PLAIN, Mode.CRC32).toList();
        if (declared.hasAgent()) {
            device.start(Fields.NONE);
            modes = List.of(declared.carrier());
            peers.admit(null, declared.carrier());
            if (profile.can(Actions.DISCOVER) && searches()) {
                return;
            }
        } else {
            device.startWith(Fields.NONE);
        }
        IntStream numbers = IntStream.concat(
                        IntStream.of(declared.uorpL3()),
                        IntStream.rangeClosed(0, declared.hasAgent() ? Control.MAX_L3 : -1))
                .distinct();
        for (int l3 : numbers.toArray()) {
            if (modes.stream().anyMatch(mode -> forwards("A", mode, l3))) {
                return;
            }
        }
    }

    private boolean searches() {
        Bytes address = Bytes.random(session.random(), TAG_SIZE);
        try {
            return showsRouting(session.act(Actions.DISCOVER, Fields.of(Field.ADDRESS, address)), address, Bytes.EMPTY);
        } catch (RefusedException e) {
            return false;
        }
    }

    private boolean forwards(String name, Mode mode, int l3) {
        Bytes address = Bytes.random(session.random(), TAG_SIZE);
        Bytes request = declared.messages()
                .encode(new Request(
                        session.random().nextInt(1 << 14, 1 << 28),
                        address,
                        List.of(new Constraint(Metric.HOPS, Constraint.Function.MIN, 2, 0))));
        Header header = Header.of(mode, l3, null, peers.tid(name));
        boolean shown = showsRouting(
                peers.inject(name, peers.channel(KeySlot.incoming(header), mode).seal(new Packet(header, request))),
                address,
                request);
        if (shown) {
            session.findings().used(Terms.capability(mode));
        }
        return shown;
    }

    /** A repeater would pass the bytes on as they came; only a router changes them, or makes its own. */
    private boolean showsRouting(Mark stimulus, Bytes address, Bytes given) {
        Optional<Packet> shown = listener.heard
                .await(
                        stimulus,
                        declared.reaction(),
                        heard -> Optional.ofNullable(heard.content().packet())
                                .map(Packet::payload)
                                .filter(data -> data.indexOf(address) >= 0 && !data.equals(given))
                                .isPresent())
                .map(heard -> heard.content().packet());
        shown.ifPresent(packet -> {
            session.findings().used(Terms.UORP);
            if (packet.header().l3() != declared.uorpL3()) {
                session.findings().corrected(Terms.L3_UORP, packet.header().l3());
            }
        });
        return shown.isPresent();
    }

    private void rotation() {
        long declaredPeriod = profile.timer(Terms.TID_ROTATION);
        long declaredGrace = profile.timer(Terms.TID_GRACE);
        if (!declared.hasAgent() || (declaredPeriod > 0 && declaredGrace > 0)) {
            return;
        }
        long period = declaredPeriod > 0 ? declaredPeriod : Math.max(USUAL_ROTATION, 2 * declaredGrace);
        device.start(Fields.of(Field.ROTATION, period).with(Field.GRACE, period / 2));
        Tid first = device.tid();
        if (listener.awaitEvent(
                        session.mark(),
                        3 * period,
                        Events.TID,
                        draw -> !DeviceUnderTest.tidIn(draw).equals(first))
                .isEmpty()) {
            return;
        }
        if (declaredPeriod == 0) {
            session.findings().corrected(Terms.TID_ROTATION, period);
        }
        if (declaredGrace == 0
                && delivers("A", Header.of(declared.carrier(), declared.dataL3(), first, peers.tid("A")), TAG_SIZE)) {
            session.findings().corrected(Terms.TID_GRACE, period / 2);
        }
    }

    /** Halves its way to the longest packet that the device takes or sends. */
    private void length() {
        int limit = (int) profile.number(Terms.MAX_LENGTH);
        if (!declared.hasAgent() || limit == Packet.MAX_LENGTH) {
            return;
        }
        device.start(Fields.NONE);
        int handled = limit;
        int refused = Packet.MAX_LENGTH + 1;
        for (int length = limit + 1; handled + 1 < refused; length = (handled + refused) / 2) {
            if (handles(length)) {
                handled = length;
            } else {
                refused = length;
            }
        }
        if (handled > limit) {
            session.findings().corrected(Terms.MAX_LENGTH, handled);
        }
    }

    private boolean handles(int length) {
        Mode mode = declared.carrier();
        Header header = Header.of(mode, declared.dataL3(), device.tid(), peers.tid("A"));
        int size = length - declared.packets().length(new Packet(header, Bytes.EMPTY));
        return delivers("A", header, size)
                || sendsWithLength(header.stid(), mode, size)
                        .filter(sent -> sent >= length)
                        .isPresent();
    }
}
