package dev.meshcert.amp.walk;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.steps.Peer;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.Waits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Data and routing messages, the application's datagrams, and the waits in which routes grow old. */
final class TrafficMoves {
    private static final List<MessageType> TYPES = List.of(
            DATAGRAM, DATAGRAM, ACKNOWLEDGED_DATAGRAM, DATAGRAM_ACK, ROUTE_DISCOVERY, ROUTE_DISCOVERY, ROUTE_REPLY);
    private static final List<MessageType> DATA = List.of(DATAGRAM, ACKNOWLEDGED_DATAGRAM);
    private static final List<Integer> HOPS = List.of(15, 16, 63, 64, 126, 127, 128, 129, 254, 255, 255, 255);

    /** When a count of milliseconds, seconds, hundredths or microseconds in 8, 16 or 32 bits wraps. */
    private static final List<Long> WRAPS = List.of(1L << 16, 1L << 16, 1L << 16, 256_000L, 655_360L, 4_294_967L);

    private static final String DEVICE = "the device";
    private static final int RECENT = 6;

    private final WalkPlan plan;
    private final Dice dice;
    private final List<Address> farNodes = new ArrayList<>();
    private final Map<Address, Integer> hopCounts = new HashMap<>();
    private final Map<Address, Peer> lastHeardFrom = new HashMap<>();
    private final List<Address> heard = new ArrayList<>();

    TrafficMoves(WalkPlan plan) {
        this.plan = plan;
        this.dice = plan.dice;
        for (int count = dice.oneIn(4) ? 9 + dice.below(24) : 2 + dice.below(5); count > 0; count--) {
            farNodes.add(stranger());
        }
    }

    /** Often one that a short comparison or a hash would take for another node. */
    private Address stranger() {
        Address plain = new Address((0xc000L + dice.below(0x2000)) << 48 | dice.below(0x100));
        Address other = farNodes.isEmpty() ? plain : dice.pick(farNodes);
        Address odd = switch (dice.below(12)) {
            case 0 -> new Address(other.bits() ^ 1L << dice.below(64));
            case 1 -> new Address(other.bits() ^ (1L + dice.below(0xff)) << 48);
            case 2 -> new Address(plan.peers.device().bits() ^ 1L << (32 + dice.below(32)));
            case 3 -> new Address(dice.pick(plan.peers(peer -> true)).address().bits() ^ 1L << dice.below(64));
            case 4, 6 -> Address.FIRST_TEMPORARY.plus(dice.number(56));
            case 5 ->
                new Address(plain.bits()
                        | (dice.oneIn(2) ? 0xffff_ffffL : dice.random().nextLong() >>> 16));
            default -> plain;
        };
        return odd.isValid() ? odd : plain;
    }

    /** A node beyond the neighbours: some stranger, or one that has its address from a child. */
    private Address farNode() {
        if (dice.oneIn(30)) {
            farNodes.set(dice.below(farNodes.size()), stranger());
        }
        AddressSet given =
                plan.device().assignedTo(dice.pick(plan.peers(peer -> true)).link());
        return dice.oneIn(3) && Long.compareUnsigned(given.count(), 1) > 0
                ? given.highest(1, 1).lowest()
                : dice.pick(farNodes);
    }

    private Address destination() {
        return switch (dice.below(8)) {
            case 0, 1 -> {
                Peer peer = dice.pick(plan.peers(any -> true));
                yield peer.hasAddress() ? peer.address() : farNode();
            }
            case 2, 3, 4, 5 -> heard.isEmpty() ? farNode() : dice.pick(heard);
            case 6 -> farNode();
            default -> stranger();
        };
    }

    private void withSender(Consumer<Peer> move) {
        if (!plan.withPeer(this::isSure, move)) {
            plan.withPeer(peer -> peer.isPresent() && peer.hasAddress(), move);
        }
    }

    /** Mostly about as far as the source was before, so that routes compete. */
    private int hopCount(Address source) {
        Integer before = hopCounts.get(source);
        int count = before != null && !dice.oneIn(6)
                ? before - 1 + dice.below(3)
                : dice.oneIn(4) ? dice.pick(HOPS) : 1 + dice.below(6);
        count = Math.max(1, Math.min(255, count));
        hopCounts.put(source, count);
        return count;
    }

    private String content(MessageType type) {
        int length = dice.oneIn(3)
                ? dice.oneIn(3) ? dice.pick(List.of(127, 128, 235, 255, 256, 257, 512)) : dice.size(type.maxPayload())
                : -1;
        return type.hasPayload() && length >= 0 ? " and " + length + " bytes of data" : "";
    }

    private void send(Peer peer, MessageType type, Address source, String destination, boolean mayBeSpent) {
        int count = source.equals(peer.address()) ? 0 : hopCount(source);
        int limit = switch (dice.below(10)) {
            case 0 -> mayBeSpent ? count : count + 1;
            case 1 -> count + 1;
            case 2 -> 255;
            default -> count + 2 + dice.below(30);
        };
        plan.add(
                peer,
                type == ACKNOWLEDGED_DATAGRAM ? " sends an " : " sends a ",
                type,
                count == 0 ? "" : " from " + WalkPlan.quoted(source),
                " to ",
                destination,
                " with hop count ",
                count,
                " and hop limit ",
                Math.min(255, limit),
                type.hasCode() && dice.oneIn(3) ? " and code " + dice.number(16) : "",
                content(type),
                plan.padding());
        lastHeardFrom.put(source, peer);
        if (count > 0 && !heard.contains(source)) {
            heard.add(source);
            if (heard.size() > RECENT) {
                heard.remove(0);
            }
        }
    }

    private Address source(Peer peer) {
        return dice.oneIn(4) ? peer.address() : dice.oneIn(20) ? destination() : farNode();
    }

    private void atTimesSettle() {
        if (dice.oneIn(4)) {
            plan.settle();
        }
    }

    void passThrough() {
        withSender(peer -> {
            Address source = source(peer);
            send(peer, dice.pick(TYPES), source, WalkPlan.quoted(dice.oneIn(40) ? source : destination()), true);
        });
        atTimesSettle();
    }

    void arrive() {
        withSender(peer -> {
            send(peer, dice.pick(TYPES), source(peer), DEVICE, true);
            if (dice.oneIn(12)) {
                plan.settle();
                plan.add(peer, " sends that again");
            }
        });
        atTimesSettle();
    }

    /** Shows under which address the device answers, if any. */
    void call(String address) {
        withSender(peer ->
                send(peer, dice.oneIn(4) ? ROUTE_DISCOVERY : ACKNOWLEDGED_DATAGRAM, peer.address(), address, false));
    }

    void callDevice() {
        call(DEVICE);
    }

    /** A message for an address of the device's pools that is not its own. */
    void callPoolAddress() {
        Address own = plan.peers.device();
        call(WalkPlan.quoted(
                dice.oneIn(2) ? own.plus(1) : new Address(own.bits() ^ 1L << (dice.oneIn(2) ? 63 : dice.below(64)))));
    }

    void teach(Address source) {
        withSender(peer -> send(peer, dice.pick(TYPES), source, DEVICE, false));
    }

    void teachThrough(Peer peer) {
        if (peer.isPresent() && peer.hasAddress()) {
            send(peer, DATAGRAM, stranger(), DEVICE, false);
        }
    }

    /** Each type with each reserved address, the least and the most data, and padding. */
    List<Runnable> everyCase() {
        List<Runnable> cases = new ArrayList<>(List.of(this::discover, this::locate, this::compete));
        for (MessageType type : new TreeSet<>(TYPES)) {
            String start = (type == ACKNOWLEDGED_DATAGRAM ? " sends an " : " sends a ") + type;
            cases.add(() -> plan.withPeer(peer -> isSure(peer) && !plan.hasGiven(peer), peer -> {
                for (Address reserved : List.of(UNSPECIFIED, Address.INVALID)) {
                    plan.add(
                            peer,
                            start,
                            " from ",
                            WalkPlan.quoted(reserved),
                            " to ",
                            WalkPlan.quoted(destination()),
                            " with hop count 1");
                    plan.add(peer, start, " to ", WalkPlan.quoted(reserved));
                }
                plan.settle();
            }));
            List<String> forms = type.hasPayload()
                    ? List.of(
                            ", padded to 64 bytes",
                            " with 0 bytes of data",
                            " with " + type.maxPayload() + " bytes of data")
                    : List.of(", padded to 64 bytes");
            cases.add(() -> forms.forEach(form -> withSender(peer -> {
                plan.add(peer, start, form);
                plan.withPeer(
                        other -> isSure(other) && !other.equals(peer),
                        other -> plan.add(peer, start, " to ", other, form));
                plan.settle();
            })));
        }
        return cases;
    }

    void teachSome() {
        for (int count = 1 + dice.below(4); count > 0; count--) {
            teach(farNode());
        }
    }

    /** Makes more routes over one link, or into some pools, than a short loop would remove. Returns their probes. */
    Runnable teachMany(Peer via, AddressSet pools) {
        boolean intoPools = !pools.isEmpty() && dice.oneIn(2);
        List<Address> sources = dice.several(
                (int) dice.logUniform(6, 40), () -> intoPools ? inside(dice.pick(pools.pools())) : stranger());
        for (Address source : sources) {
            if (intoPools || !via.hasAddress() || !via.isPresent()) {
                teach(source);
            } else {
                send(via, DATAGRAM, source, DEVICE, false);
            }
        }
        return () -> {
            sources.stream().filter(source -> dice.below(sources.size()) < 8).forEach(this::probe);
            probe(sources.get(sources.size() - 1));
            plan.settle();
        };
    }

    private Address inside(Pool pool) {
        return pool.start().plus(Long.remainderUnsigned(dice.random().nextLong(), pool.size()));
    }

    /** Shows where the route to a node leads. */
    void probe(Address destination) {
        probe(dice.pick(List.of(DATAGRAM, DATAGRAM, ACKNOWLEDGED_DATAGRAM, DATAGRAM_ACK, ROUTE_REPLY)), destination);
    }

    /** A message of the same type goes to a neighbour first, so that the model can tell what the device does with it as a rule. */
    void probeAfterAnother(MessageType type, Address destination) {
        plan.settle();
        plan.withPeer(
                peer -> isSure(peer) && !peer.isGateway() && !peer.address().equals(destination),
                peer -> probe(type, peer.address()));
        probe(type, destination);
        plan.settle();
    }

    /** A new source is heard once, in passing. */
    void passOnce() {
        Address node = stranger();
        withSender(peer -> send(peer, dice.pick(TYPES), node, WalkPlan.quoted(destination()), true));
        probe(DATAGRAM, node);
        atTimesSettle();
    }

    void locate() {
        if (plan.profile.can(Agent.LOCATE)) {
            plan.settle();
            plan.add("the application asks how far away ", WalkPlan.quoted(destination()), " is");
            plan.settle();
        }
    }

    private void probe(MessageType type, Address destination) {
        Consumer<Peer> probes = peer -> send(peer, type, peer.address(), WalkPlan.quoted(destination), false);
        // A message from the route's own link is dropped, which shows little.
        if (!plan.withPeer(
                peer -> isSure(peer)
                        && !peer.equals(lastHeardFrom.get(destination))
                        && !peer.address().equals(destination),
                probes)) {
            withSender(probes);
        }
    }

    private boolean isSure(Peer peer) {
        return peer.isPresent() && peer.hasAddress() && plan.device().carriesTraffic(peer.link());
    }

    /** Probes the routes that were made last, and some to the neighbours, as they are before a change. */
    Runnable probesForLater() {
        List<Address> targets = new ArrayList<>(heard.subList(Math.max(0, heard.size() - 5), heard.size()));
        plan.peers(peer -> peer.hasAddress() && dice.oneIn(2)).forEach(peer -> targets.add(peer.address()));
        return () -> {
            targets.forEach(this::probe);
            plan.settle();
        };
    }

    /** One source is heard on several links, at distances that are close or lie at the edges of a byte. */
    void compete() {
        Address node = dice.oneIn(2) ? stranger() : farNode();
        MessageType type = dice.pick(TYPES);
        for (int count = 2 + dice.below(2); count > 0; count--) {
            if (dice.oneIn(3)) {
                hopCounts.put(node, dice.pick(List.of(2, 128, 256)));
            }
            withSender(peer -> send(peer, dice.oneIn(4) ? dice.pick(TYPES) : type, node, DEVICE, false));
        }
        if (dice.oneIn(2)) {
            withSender(peer ->
                    send(peer, ROUTE_DISCOVERY, node, dice.oneIn(2) ? DEVICE : WalkPlan.quoted(stranger()), false));
        }
        probe(node);
        probe(node);
        atTimesSettle();
    }

    /** A route is kept alive by one kind of use alone. */
    void keepAlive() {
        Address node = stranger();
        MessageType type = dice.pick(TYPES);
        int way = dice.below(3);
        hopCounts.put(node, 9);
        teach(node);
        for (int uses = 1 + dice.below(3); uses > 0; uses--) {
            plan.pass(plan.timer(Terms.ROUTE_TIMEOUT) * 11 / 20);
            if (way == 0) {
                applicationSends(dice.pick(DATA), node);
            } else if (way == 1) {
                hopCounts.merge(node, -2, Integer::sum);
                teach(node);
            } else {
                withSender(peer -> send(peer, type, peer.address(), WalkPlan.quoted(node), false));
            }
        }
        plan.pass(plan.timer(Terms.ROUTE_TIMEOUT) * 11 / 20);
        probe(node);
    }

    /** More sources than a small table holds, and then a look at what it has kept. */
    void fillTable() {
        Runnable probes = probesForLater();
        for (long count = dice.logUniform(8, dice.oneIn(8) ? 280 : 70); count > 0; count--) {
            teach(stranger());
        }
        plan.then(probes);
        plan.then(() -> probesForLater().run());
        if (dice.oneIn(2)) {
            plan.then(this::expire);
        }
    }

    void expire() {
        Runnable probes = dice.oneIn(8) ? teachMany(dice.pick(plan.peers.all()), AddressSet.EMPTY) : probesForLater();
        long timeout = plan.timer(Terms.ROUTE_TIMEOUT);
        if (dice.oneIn(3)) {
            // Other traffic must not keep the routes alive.
            plan.pass(timeout / 2);
            teach(stranger());
            plan.pass(timeout / 2 + 2 * plan.timer(Terms.REPLY) + 2 * plan.profile.tolerance());
        } else {
            plan.pass(timeout + plan.timer(Terms.REPLY) + plan.profile.tolerance() + dice.logUniform(1, timeout + 1));
        }
        plan.then(probes);
    }

    /** @param days whether to go as far as the wrap of a 32-bit clock */
    void longSilence(boolean days) {
        if (plan.profile.hasSteppedClock()) {
            teachSome();
            Runnable probes = probesForLater();
            long wrap = days && dice.oneIn(2) ? 1L << (31 + dice.below(2)) : dice.pick(WRAPS);
            plan.pass(wrap + dice.logUniform(1, plan.timer(Terms.ROUTE_TIMEOUT) / 2 + 1));
            plan.then(probes);
        }
    }

    void pause() {
        long timeout = plan.timer(Terms.ROUTE_TIMEOUT);
        plan.pass(Waits.draw(
                dice, plan.profile, timeout, List.of(timeout / 2, timeout * 2 / 3, plan.timer(Terms.OFFER_WAIT))));
    }

    /** What the draft says to drop. It mostly comes from a neighbour that the device can cut off at no cost. */
    void offend() {
        plan.withPeer(
                peer -> peer.isPresent() && peer.hasAddress() && (!plan.hasGiven(peer) || dice.oneIn(8)), peer -> {
                    MessageType type = dice.pick(TYPES);
                    String reserved = WalkPlan.quoted(dice.oneIn(2) ? UNSPECIFIED : Address.INVALID);
                    String other = dice.oneIn(3) ? DEVICE : WalkPlan.quoted(destination());
                    String start = (type == ACKNOWLEDGED_DATAGRAM ? " sends an " : " sends a ") + type + " from ";
                    int limit = dice.size(254);
                    switch (dice.below(5)) {
                        case 0, 1 -> plan.add(peer, start, reserved, " to ", other, " with hop count ", dice.below(3));
                        case 2, 3 ->
                            plan.add(peer, start, WalkPlan.quoted(farNode()), " to ", reserved, " with hop count 2");
                        default ->
                            plan.add(
                                    peer,
                                    start,
                                    WalkPlan.quoted(farNode()),
                                    " to ",
                                    other,
                                    " with hop count ",
                                    limit + 1 + dice.size(254 - limit),
                                    " and hop limit ",
                                    limit);
                    }
                    plan.settle();
                });
    }

    /** A frame that is too long. The model cannot tell what the device makes of it, so a restart follows. */
    void overflow() {
        MessageType type = dice.pick(DATA);
        withSender(peer -> plan.add(
                peer,
                " sends a ",
                type,
                " to ",
                WalkPlan.quoted(destination()),
                " with ",
                type.maxPayload() + 1 + dice.size(60),
                " bytes of data"));
        plan.settle();
    }

    /** The device's own message comes round a loop. */
    void loopBack() {
        withSender(peer -> plan.add(
                peer,
                " sends a ",
                dice.pick(List.of(DATAGRAM, ROUTE_DISCOVERY)),
                " from the device to ",
                WalkPlan.quoted(destination()),
                " with hop count ",
                1 + dice.below(4)));
    }

    private void applicationSends(MessageType type, Address destination) {
        String tooMuch = " with " + (type.maxPayload() + 1 + dice.below(3)) + " bytes of data";
        applicationSends(
                type, destination, dice.oneIn(25) ? tooMuch : content(type).replace(" and ", " with "));
    }

    private void applicationSends(MessageType type, Address destination, String data) {
        if (plan.profile.can(Agent.SEND)) {
            plan.add(
                    "the application tries to send ",
                    type == DATAGRAM ? "a " : "an ",
                    type,
                    " to ",
                    WalkPlan.quoted(destination),
                    data);
        }
    }

    void applicationSends() {
        plan.mostlySettle();
        for (int count = dice.oneIn(6) ? 2 + dice.below(6) : 1; count > 0; count--) {
            applicationSends(
                    dice.pick(DATA), dice.oneIn(40) ? dice.pick(List.of(UNSPECIFIED, Address.INVALID)) : destination());
        }
        if (dice.oneIn(2)) {
            plan.settle();
        }
    }

    /** A datagram for a node that nobody has heard of, and perhaps some replies. */
    void discover() {
        Address sought = stranger();
        plan.pass(plan.timer(Terms.DISCOVERY_WAIT) + 2 * (plan.timer(Terms.REPLY) + plan.profile.tolerance()) + 1);
        MessageType type = dice.pick(DATA);
        applicationSends(
                type,
                sought,
                dice.oneIn(2) ? "" : " with " + (type.maxPayload() - dice.size(type.maxPayload())) + " bytes of data");
        hopCounts.put(sought, 6);
        plan.settle();
        for (int replies = dice.below(4); replies > 0; replies--) {
            hopCounts.merge(sought, -1, Integer::sum);
            withSender(peer -> send(peer, ROUTE_REPLY, dice.oneIn(8) ? farNode() : sought, DEVICE, true));
        }
        if (dice.oneIn(3)) {
            plan.pass(plan.timer(Terms.DISCOVERY_WAIT) + plan.timer(Terms.REPLY));
        }
        plan.settle();
        probe(sought);
    }

    /** The right acknowledgement, or one that is a little off. */
    void acknowledge() {
        List<Address> waiting = plan.device().unacknowledged();
        if (waiting.isEmpty()) {
            plan.withPeer(Peer::hasAddress, peer -> applicationSends(ACKNOWLEDGED_DATAGRAM, peer.address()));
            return;
        }
        Address destination = dice.pick(waiting);
        String code =
                "the " + (dice.oneIn(2) ? "oldest" : "latest") + " code in flight to " + WalkPlan.quoted(destination);
        Consumer<Peer> acknowledges = peer -> {
            Address source = dice.oneIn(8)
                    ? dice.oneIn(2) ? destination() : new Address(destination.bits() ^ 1L << dice.below(64))
                    : destination;
            int count = source.equals(peer.address()) ? 0 : hopCount(source);
            plan.add(
                    peer,
                    dice.oneIn(16) ? " sends an ACKNOWLEDGED_DATAGRAM" : " sends a DATAGRAM_ACK",
                    " from ",
                    WalkPlan.quoted(source),
                    dice.oneIn(6) ? " to " + WalkPlan.quoted(destination()) : "",
                    " with hop count ",
                    count,
                    dice.oneIn(4) ? " and hop limit " + count : "",
                    " and ",
                    code,
                    dice.oneIn(8) ? " plus " + dice.pick(List.of(1, 256, 32768, 65535)) : "");
            if (dice.oneIn(8)) {
                plan.add(peer, " sends that again");
            }
        };
        if (!plan.withPeer(peer -> peer.isPresent() && peer.address().equals(destination), acknowledges)) {
            withSender(acknowledges);
        }
        atTimesSettle();
    }

    /** Many datagrams for one neighbour, while the first stays in flight. */
    void useManyCodes(boolean pastOneByte) {
        withSender(peer -> {
            boolean acknowledged = !pastOneByte && dice.oneIn(2);
            for (long count = pastOneByte ? 270 : dice.logUniform(3, 40); count > 0; count--) {
                plan.then(() -> {
                    applicationSends(ACKNOWLEDGED_DATAGRAM, peer.address(), "");
                    if (acknowledged
                            && plan.device().codesInFlightTo(peer.address()).size() > 1) {
                        plan.add(peer, " sends a DATAGRAM_ACK with the latest code in flight to ", peer);
                    }
                });
            }
        });
        plan.settle();
    }
}
