package dev.meshcert.umesh.walk;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Dice;
import dev.meshcert.steps.ClauseParser;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.steps.DeliveryForm;
import dev.meshcert.umesh.steps.PacketClauses;
import dev.meshcert.umesh.steps.RequestClauses.Twist;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Other nodes' discoveries: requests, their later copies, and the replies to them. */
final class RequestMoves {
    /** A request as the peers have last sent it. */
    record Flood(long id, Bytes address, List<Constraint> constraints, String sender) {}

    /** A route that a reply may have given. */
    record Path(long id, String nextHop, long label) {}

    private static final List<String> ODDITIES = Stream.of(
                    Twist.SECOND_HEADER_BYTE,
                    Twist.THIRD_HEADER_BYTE,
                    Twist.EXTENSION_BITS,
                    Twist.RESERVED_BITS,
                    Twist.UNKNOWN_TYPE,
                    Twist.ADDRESS_CUT)
            .map(twist -> " " + ClauseParser.words(twist))
            .toList();
    private static final List<String> REPLY_ODDITIES = List.of(
            " and its reserved bits set",
            " and its extension bits set",
            " and a second header byte of 0",
            " and type 9 300");

    /** Sends no requests, so that a reply from it is never one from the way back. */
    static final String FAR_PEER = "\"Far\"";

    private final WalkPlan plan;
    private final Dice dice;

    private final ConstraintDraws draws;
    private final List<Flood> floods = new ArrayList<>();
    private final List<Path> paths = new ArrayList<>();
    private final Set<Long> ids = new HashSet<>();

    RequestMoves(WalkPlan plan) {
        this.plan = plan;
        this.dice = plan.dice;

        this.draws = new ConstraintDraws(dice, !plan.profile.can(Actions.LINK_QUALITY) || dice.oneIn(6));
    }

    List<Path> paths() {
        return paths;
    }

    /** Mostly the latest or the one before, which every device still holds. */
    <T> T recent(List<T> all) {
        int back = dice.oneIn(8) ? dice.below(all.size()) : dice.oneIn(4) ? 1 : 0;
        return all.get(Math.max(0, all.size() - 1 - back));
    }

    /** At times one that a device with too few bits takes for the last. A bare device may remember small ones. */
    private long newId() {
        long id = switch (plan.declared.hasAgent() ? dice.below(6) : -1) {
            case 0 -> dice.oneIn(2) ? 0 : dice.number(Integer.SIZE);
            case 1, 2 -> floods.isEmpty() ? 1 : recent(floods).id() ^ 1L << dice.below(Integer.SIZE);
            case 3 -> dice.logUniform(1 << 10, Dialect.MAX_INTEGER);
            default -> dice.random().nextLong(1 << 14, Dialect.MAX_INTEGER);
        };
        return ids.add(id) ? id : newId();
    }

    private Bytes strangeAddress() {
        Bytes own = plan.address;
        Bytes address = switch (own.isEmpty() ? -1 : dice.below(16)) {
            case 0, 1 -> own.flip(dice.below(own.length()), 1 << dice.below(Byte.SIZE));
            case 2 -> own.concat(Bytes.zeros(1)).slice(0, Math.min(own.length() + 1, Request.MAX_ADDRESS_SIZE));
            case 3 -> own.slice(0, 1 + dice.below(own.length()));
            case 4, 5 -> floods.isEmpty() ? own : recent(floods).address();
            default -> WalkPlan.address(dice);
        };
        return address.equals(own) ? strangeAddress() : address;
    }

    private Flood flood(Bytes address) {
        int most = Math.max(1, (plan.room() - address.length()) / 7);
        return new Flood(newId(), address, draws.first(most), plan.peer());
    }

    private void broadcast(Flood flood, String clauses) {
        String sender = flood.sender();
        boolean weighsLink = flood.constraints().stream().anyMatch(each -> each.type() != Metric.HOPS);
        if (weighsLink
                && !dice.oneIn(12)
                && plan.neighbours
                        .knownTid(sender.replace("\"", ""))
                        .filter(plan.model::knowsLinkTo)
                        .isEmpty()) {
            rate(sender, !dice.oneIn(4));
        }
        spell(flood, clauses, flood.constraints());
    }

    private void spell(Flood flood, String clauses, List<Constraint> constraints) {
        plan.add(flood.sender() + " broadcasts a request whose id is " + flood.id() + " for the address "
                + flood.address() + clauses + " with " + ConstraintDraws.spell(constraints));
    }

    /** Over an ideal link, which adds nothing, the values decide whenever a device compares them. */
    private void rate(String peer, boolean ideal) {
        plan.addIf(
                Actions.LINK_QUALITY,
                "the link to " + peer + " has cost " + (ideal ? 0 : dice.below(Metric.MAX_COST)) + " and bandwidth "
                        + (ideal ? 65_535 : dice.logUniform(1, 65_535)));
    }

    void rateAny() {
        rate(plan.peer(), dice.oneIn(2));
    }

    Flood start(Flood flood) {
        floods.add(flood);
        broadcast(flood, "");
        return flood;
    }

    Flood request() {
        return start(flood(strangeAddress()));
    }

    /** For an address that the device has sought itself. */
    void requestFor(Bytes address) {
        start(flood(address));
    }

    /** One that costs a single move, to fill tables with. */
    Flood plainRequest(String sender) {
        return start(new Flood(newId(), dice.bytes(4), fewestHops(2 + dice.below(9)), sender));
    }

    Optional<Flood> requestForDevice() {
        return plan.address.isEmpty() ? Optional.empty() : Optional.of(start(flood(plan.address)));
    }

    void copy() {
        if (!floods.isEmpty()) {
            copy(recent(floods), "");
        }
    }

    /** The next copy lies near this one or near the one before, since either may be the one to beat. */
    Flood copy(Flood saved, String clauses) {
        Flood copy = new Flood(saved.id(), saved.address(), draws.later(saved.constraints()), plan.peer());
        if (floods.get(floods.size() - 1).id() == saved.id() && dice.oneIn(2)) {
            floods.set(floods.size() - 1, copy);
        }
        broadcast(copy, clauses);
        return copy;
    }

    /** A copy that is a little better than the one before, again and again. */
    void improvingCopies() {
        Flood flood = new Flood(newId(), dice.bytes(4), fewestHops(0), plan.peer());
        for (long hops = dice.logUniform(3, 40); hops >= 0; hops--) {
            spell(new Flood(flood.id(), flood.address(), List.of(), plan.peer()), "", fewestHops(hops));
        }
        floods.add(flood);
    }

    /** One neighbour sends them all, over a link that adds nothing. */
    void copies(List<List<Constraint>> copies) {
        Flood flood = new Flood(newId(), dice.bytes(4), copies.get(0), plan.peer());
        if (copies.get(0).stream().anyMatch(each -> each.type() != Metric.HOPS)) {
            rate(flood.sender(), true);
        }
        floods.add(flood);
        copies.forEach(constraints -> spell(flood, "", constraints));
    }

    /** The reply to one request comes between two copies of another. */
    void replyBetweenCopies() {
        Flood open = plainRequest(plan.peer());
        spell(open, "", fewestHops(1));
        reply(plainRequest(plan.peer()), FAR_PEER, "");
        spell(open, "", fewestHops(0));
    }

    private static List<Constraint> fewestHops(long hops) {
        return List.of(new Constraint(Metric.HOPS, Constraint.Function.MIN, hops, 0));
    }

    /** A first copy that every device has to forward, in a form that few neighbours use. */
    void unusualRequest() {
        spell(new Flood(newId(), dice.bytes(4), List.of(), plan.peer()), dice.pick(ODDITIES), fewestHops(2));
    }

    String mishap() {
        DeliveryForm transit = dice.pick(List.of(
                DeliveryForm.TO_ANOTHER,
                DeliveryForm.TO_ANOTHER,
                DeliveryForm.DAMAGED,
                DeliveryForm.CUT,
                DeliveryForm.TO_PREVIOUS_TID,
                DeliveryForm.TO_DEVICE,
                DeliveryForm.TO_ALL));
        boolean pointless =
                (transit == DeliveryForm.TO_PREVIOUS_TID && plan.model.tids().size() < 2)
                        || (transit == DeliveryForm.TO_ANOTHER && !plan.declared.hasAgent());
        return " " + ClauseParser.words(pointless ? DeliveryForm.CUT : transit);
    }

    /** A request or a copy that is to be dropped, or may be. */
    void oddRequest() {
        String clause = dice.oneIn(2) ? mishap() : dice.pick(ODDITIES);
        if (floods.isEmpty() || dice.oneIn(2)) {
            broadcast(flood(dice.oneIn(4) && !plan.address.isEmpty() ? plan.address : strangeAddress()), clause);
        } else {
            copy(recent(floods), clause);
        }
    }

    void reply() {
        if (!floods.isEmpty()) {
            Flood flood = recent(floods);
            reply(
                    flood,
                    plan.peerOtherThan(flood.sender()),
                    plan.rotation > 0 && plan.model.tids().size() > 1 && dice.oneIn(3)
                            ? " " + ClauseParser.words(DeliveryForm.TO_PREVIOUS_TID)
                            : "");
        }
    }

    void reply(Flood flood, String nextHop, String clauses) {
        long label = label();
        paths.add(new Path(flood.id(), nextHop, label));
        plan.add(nextHop + " sends a reply to request " + flood.id() + " with label " + label + properties() + clauses);
    }

    /** Data to the same TID comes first, so that it shows if only uORP is treated otherwise. */
    void replyToPreviousTid() {
        if (plan.model.tids().size() > 1) {
            Flood flood = plainRequest(plan.peer());
            plan.add(FAR_PEER + " sends a packet " + ClauseParser.words(PacketClauses.Twist.PREVIOUS_TID));
            reply(flood, FAR_PEER, " " + ClauseParser.words(DeliveryForm.TO_PREVIOUS_TID));
        }
    }

    /** One for an id that is nearly a pending one, or one that is to be dropped, or may be. */
    void oddReply() {
        if (floods.isEmpty()) {
            return;
        }
        Flood flood = recent(floods);
        String sender = plan.peerOtherThan(flood.sender());
        if (dice.oneIn(3)) {
            plan.add(sender + " sends a reply to request " + (flood.id() ^ 1L << dice.below(Integer.SIZE))
                    + " with label " + label());
        } else {
            reply(flood, sender, dice.oneIn(2) ? mishap() : dice.pick(REPLY_ODDITIES));
        }
    }

    /** Two next hops may choose the same one. */
    long label() {
        return switch (dice.below(8)) {
            case 0 -> paths.isEmpty() ? 0 : recent(paths).label();
            case 1, 2 -> dice.number(Integer.SIZE);
            default -> dice.logUniform(1 << 5, Dialect.MAX_INTEGER);
        };
    }

    String properties() {
        StringBuilder text = new StringBuilder();
        for (int left = dice.oneIn(8) ? dice.below(UmeshModel.MOST_CONSTRAINTS + 1) : dice.below(3); left > 0; left--) {
            text.append(
                    switch (dice.below(3)) {
                        case 0 -> ", hops " + dice.below(127);
                        case 1 -> ", cost " + dice.below(Metric.MAX_COST + 1);
                        default -> ", bandwidth " + dice.number(Integer.SIZE);
                    });
        }
        return text.toString();
    }

    /** A whole discovery. */
    void discovery() {
        finish(request());
    }

    /** Some copies, the reply and perhaps a copy that comes too late. */
    void finish(Flood flood) {
        Flood latest = flood;
        for (int copies = dice.below(4); copies > 0; copies--) {
            Flood copy = copy(latest, "");
            latest = dice.oneIn(2) ? copy : latest;
        }
        String nextHop = dice.oneIn(3) ? plan.peerOtherThan(flood.sender()) : FAR_PEER;
        reply(flood, nextHop, "");
        if (dice.oneIn(2)) {
            copy(latest, "");
        }
    }

    /** More requests than a small table holds. */
    void fillTable() {
        for (long left = dice.logUniform(3, 70); left > 0; left--) {
            plainRequest(plan.peer());
        }
    }

    ConstraintDraws draws() {
        return draws;
    }
}
