package dev.meshcert.umesh.model;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** uORP as a whole: gives each message to the rules for the device's part in it, as source, relay or owner. */
final class RoutingRules {
    private static final AllowedReaction CUT_REQUEST =
            AllowedReaction.forbidden(RuleIds.REQUEST_FORMAT, "is cut short");
    private static final AllowedReaction CUT_REPLY = AllowedReaction.forbidden(RuleIds.WAY_BACK, "is cut short");

    private static final AllowedReaction CUT_ERROR = AllowedReaction.forbidden(RuleIds.ERROR_TRAVELS, "is cut short");
    private static final Set<String> ROUTING_EVENTS = Set.of(Events.ROUTE, Events.SWITCHED, Events.ARRIVED);
    private static final List<String> TYPE_BITS = List.of(RuleIds.REQUEST_TYPE, RuleIds.REPLY_TYPE, RuleIds.ERROR_TYPE);

    final RequestTable table;
    final RouteTable routeTable;
    final SearchRules searches;

    private final NodeState node;
    private final RoutingCodec codec;

    private final ForwardingRules forwarding;
    private final ReplyRules replies;
    private final RouteRules routes;

    /** Something that could not be read has passed, so the device's tables are unknown until it starts again. */
    private boolean blind;

    RoutingRules(NodeState node, RequestIds ids) {
        this.node = node;
        this.codec = new RoutingCodec(node.packets.dialect());
        this.table = new RequestTable(node);
        this.routeTable = new RouteTable(node);
        this.forwarding = new ForwardingRules(node, table);
        this.replies = new ReplyRules(node, table, routeTable);
        this.routes = new RouteRules(node, routeTable);
        this.searches = new SearchRules(node, table, routeTable, ids);
        this.blind = !node.routes;
    }

    void goBlind() {
        if (!blind) {
            blind = true;
            node.duties.waiveIf(stimulus -> true);
        }
    }

    void arrived(Arrival arrival) {
        Packet packet = arrival.content;
        if (blind) {
            return;
        }
        if (packet == null) {
            if (arrival.ruling.isPossible() && mayBeRouting(arrival.dissection.frame())) {
                goBlind();
            }
        } else if (packet.header().l3() == node.uorpL3 && !packet.payload().isEmpty()) {
            read(packet, arrival);
        } else if (arrival.ruling.isPossible()) {
            node.neighbours.meet(packet.header().stid()).heard();
        }
    }

    private boolean mayBeRouting(Bytes frame) {
        try {
            return Control.read(new ByteReader(frame.from(1))).l3() == node.uorpL3;
        } catch (MalformedException e) {
            return false;
        }
    }

    private void read(Packet packet, Arrival arrival) {
        Tid stid = packet.header().stid();
        Neighbour sender = arrival.ruling.isPossible() ? node.neighbours.meet(stid) : node.neighbours.find(stid);
        if (arrival.ruling.isPossible()) {
            sender.heard();
        }
        long evictions = node.neighbours.evictions();
        Arrival noted = new Arrival(arrival.dissection, arrival.ruling, packet, () -> {
            arrival.taken();
            sender.shownHeld(evictions);
        });
        AllowedReaction admission = arrival.ruling.excusedIf(!sender.isReachable());
        RoutingMessage message = arrival.dissection.message();
        try {
            message = message == null ? codec.decode(packet.payload()) : message;
        } catch (MalformedException e) {
            if (admission.isPossible()) {
                malformed(packet.payload(), e, sender, noted);
            }
            return;
        }
        boolean shortest = codec.encode(message).length() == packet.payload().length();
        dispatch(message, sender, noted, admission.excusedIf(!shortest));
    }

    private void dispatch(RoutingMessage message, Neighbour sender, Arrival arrival, AllowedReaction admission) {
        if (message instanceof Request request) {
            PendingRequest pending = table.get(request.id());
            RequestCopy copy = new RequestCopy(request, sender, arrival, node.timing.now(), ++pending.serial);
            pending.illegible |=
                    request.constraints().stream().anyMatch(each -> each.reserved() >= RoutingMessage.EXTENSION_BIT);
            pending.irregular |= pending.illegible;
            if (pending.illegible && request.address().equals(node.address)) {
                // Its answer goes unjudged, and so does the label in it.
                routeTable.loseTrack();
            }
            if (request.address().equals(node.address) && admission.isPossible()) {
                replies.asked(pending, copy, admission, () -> forwarding.received(pending, copy, admission));
            } else {
                forwarding.received(pending, copy, admission);
            }
            searches.mayBePushedOut();
        } else if (message instanceof Reply reply) {
            PendingRequest pending = table.get(reply.id());
            ReceivedReply answer =
                    new ReceivedReply(new NextHop(sender, reply.label()), arrival, node.timing.now(), pending);
            if (admission.isPossible()) {
                searches.received(pending, reply, answer, admission);
            }
            if (pending.illegible) {
                routeTable.loseTrack();
            }
            replies.received(pending, reply, answer, admission);
        } else if (message instanceof RouteError error && admission.isPossible()) {
            routes.received(sender, error, admission);
        } else if (message instanceof RouteError error) {
            // An error is the one message whose destination no other rule of acceptance speaks of.
            routes.ignored(
                    sender,
                    error,
                    admission.requirement().equals(RuleIds.UNICAST) ? admission.under(RuleIds.EVERY_MODE) : admission);
        }
    }

    /** What is cut short must not go on, but may leave a trace. An integer that is too long may be read in any way. */
    private void malformed(Bytes bytes, MalformedException problem, Neighbour sender, Arrival arrival) {
        int type = RoutingMessage.Type.numberIn(bytes);
        if (type == RoutingMessage.Type.RERR.number()) {
            completed(bytes).ifPresent(error -> routes.ignored(sender, (RouteError) error, CUT_ERROR));
            routes.received(sender, null, AllowedReaction.FREE);
        } else if (type < RoutingMessage.Type.RERR.number()) {
            if (!problem.reason().contains("cut short")) {
                goBlind();
                return;
            }
            completed(bytes).ifPresent(message -> cutShort(message, sender, arrival));
        }
    }

    /** What a device would read that ran on into zeros. */
    private Optional<RoutingMessage> completed(Bytes bytes) {
        for (int zeros = 1; zeros <= Request.MAX_ADDRESS_SIZE + 2; zeros++) {
            try {
                return Optional.of(codec.decode(bytes.concat(Bytes.zeros(zeros))));
            } catch (MalformedException e) {
                // More is missing.
            }
        }
        return Optional.empty();
    }

    private void cutShort(RoutingMessage message, Neighbour sender, Arrival arrival) {
        PendingRequest pending = table.get(message instanceof Request request ? request.id() : ((Reply) message).id());
        pending.irregular = true;
        pending.copies.forEach(node.duties::waive);
        node.duties.waive(pending);
        if (message instanceof Request request) {
            table.admit(pending);
            searches.mayBePushedOut();
            // The owner passes nothing on, so it may answer what it has read.
            boolean owned = request.address().equals(node.address);

            dispatch(request, sender, arrival, owned ? AllowedReaction.FREE : CUT_REQUEST);
        } else {
            searches.received(
                    pending,
                    (Reply) message,
                    new ReceivedReply(
                            new NextHop(sender, ((Reply) message).label()), arrival, node.timing.now(), pending),
                    AllowedReaction.FREE);
            dispatch(message, sender, arrival, CUT_REPLY);
        }
    }

    void acted(String action, Fields fields) {
        if (blind) {
            return;
        }
        switch (action) {
            case Actions.DISCOVER -> searches.asked(Formats.address(fields), Formats.constraints(fields));
            case Actions.LABELLED_DATA ->
                routes.dataArrived(Formats.tid(fields, Field.STID), Formats.integer(fields, Field.LABEL));
            case Actions.LINK_QUALITY -> {
                Neighbour neighbour = node.neighbours.meet(Formats.tid(fields, Field.TID));
                neighbour.rate(new Neighbour.Link(
                        fields.integer(Field.COST, 0, Metric.MAX_COST), Formats.integer(fields, Field.BANDWIDTH)));
                // A node may see from the trend that the link is about to break.
                routes.disturb(neighbour);
            }
            case Actions.NEIGHBOUR_LOST -> routes.linkBroke(node.neighbours.find(Formats.tid(fields, Field.TID)));
            case Actions.NEIGHBOUR_RENAMED -> routes.disturb(node.neighbours.find(Formats.tid(fields, Field.TO)));
            case Actions.SEND -> {
                if (fields.number(Field.L3) == node.uorpL3) {
                    goBlind();
                }
            }
            default -> {}
        }
    }

    /** What a lost neighbour brought may be dropped with it. */
    void neighbourChanged() {
        table.unsettle();
        searches.mayBePushedOut();
    }

    void sent(Dissection dissection, Header header, Findings findings) {
        RoutingMessage message = dissection.message();
        if (blind
                || header.l3() != node.uorpL3
                || (!node.hasAgent && (message == null || header.mode() == Mode.PLAIN))) {
            return;
        }
        if (message == null) {
            Packet packet = dissection.packet();
            // The types that the specification does not use are free.
            if (packet == null
                    || (!packet.payload().isEmpty()
                            && RoutingMessage.Type.numberIn(packet.payload()) <= RoutingMessage.Type.RERR.number())) {
                goBlind();
            } else if (!packet.payload().isEmpty()) {
                noteMistyped(packet.payload());
            }
            return;
        }
        judgeMode(header, dissection, findings);
        if (message instanceof Request request) {
            sent(table.get(request.id()), request, header, findings);
        } else if (message instanceof Reply reply && !table.get(reply.id()).illegible) {
            replies.sent(table.get(reply.id()), reply, header, findings);
        } else if (message instanceof Reply) {
            routeTable.loseTrack();
        } else if (message instanceof RouteError error && node.hasAgent) {
            routes.sent(error, header, findings);
        }
    }

    /** It is free in itself, but explains a duty that is then missed. */
    private void noteMistyped(Bytes bytes) {
        for (RoutingMessage.Type type : RoutingMessage.Type.values()) {
            try {
                codec.decode(type.stampedOn(bytes));
                node.duties.sentMistyped(TYPE_BITS.get(type.number()));
            } catch (MalformedException e) {
                // It is no such message.
            }
        }
    }

    void timePassed(Findings findings) {
        if (!blind) {
            searches.timePassed(findings);
        }
    }

    private void judgeMode(Header header, Dissection dissection, Findings findings) {
        Mode mode = node.mode;
        if (mode != null && mode.keyed() && node.canSend(mode, header.dtid(), 0)) {
            if (header.mode().keyed()) {
                findings.held(RuleIds.SAFE_DEFAULT);
            } else {
                findings.broken(
                        RuleIds.SAFE_DEFAULT, "uORP in mode " + mode + ", as configured", dissection.toString());
            }
        }
    }

    private void sent(PendingRequest pending, Request out, Header header, Findings findings) {
        Search search = pending.search;
        boolean relayed = pending.copies.stream().anyMatch(copy -> copy.mayBecome(out));
        boolean own = search != null
                ? search.startsLike(out) || !relayed
                : pending.copies.isEmpty()
                        || (!relayed
                                && searches.seeks(out.address())
                                && pending.copies.stream()
                                        .noneMatch(
                                                copy -> copy.request.address().equals(out.address())));
        if (own || (!relayed && pending.irregular && searches.seeks(out.address()))) {
            searches.sent(pending, out, header, findings);
        } else if (!pending.illegible) {
            forwarding.sent(pending, out, header, findings);
        }
    }

    void reported(Output.Event event, Findings findings) {
        if (ROUTING_EVENTS.contains(event.name())) {
            findings.used(Terms.UORP);
        }
        if (blind) {
            return;
        }
        switch (event.name()) {
            case Events.ROUTE -> searches.found(event.fields(), findings);
            case Events.NO_ROUTE -> searches.gaveUp(Formats.address(event.fields()), findings);
            case Events.SWITCHED, Events.ARRIVED -> routes.dataWent(event, findings);
            default -> {}
        }
    }
}
