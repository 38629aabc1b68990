package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** "Route discovery process": the device's own searches, from the first request to the route or to giving up. */
final class SearchRules {
    /** Less than the scenario asks for, since among many searches a node's jitter may eat into one's growth. */
    private static final double GROWTH = 1.1;

    private record Offer(ReceivedReply answer, Search search) {}

    private final NodeState node;
    private final Timing timing;
    private final RequestTable table;
    private final RouteTable routes;
    private final RequestIds ids;
    private final Map<Bytes, Search> byAddress = new HashMap<>();
    private final Set<Search> open = new LinkedHashSet<>();

    /** The routes that replies have offered for each address. A node may use any that it has seen. */
    private final Map<Bytes, Set<NextHop>> offered = new HashMap<>();

    private final RecentSet<Offer> offers;

    SearchRules(NodeState node, RequestTable table, RouteTable routes, RequestIds ids) {
        this.node = node;
        this.timing = node.timing;
        this.table = table;
        this.routes = routes;
        this.ids = ids;
        this.offers = timing.recentSet(timing.memory());
    }

    Collection<Search> open() {
        open.removeIf(search -> timing.now() > search.until);
        return open;
    }

    /** A search that nothing has disturbed must have ended by now. */
    void timePassed(Findings findings) {
        for (Search search : open) {
            if (timing.now() > search.until
                    && search.undisturbedSince == node.upheavals()
                    && search.attempts.count() > 0) {
                search.undisturbedSince = -1;
                findings.broken(
                        RuleIds.SEARCH_ENDS,
                        "the event no-route for " + search.address + " within the declared discovery time",
                        "none");
            }
        }
    }

    /** A node may know the answer already, have one search at a time, or have no room. */
    void asked(Bytes address, List<Constraint> wanted) {
        Search earlier = byAddress.get(address);
        boolean overlaps = earlier != null && timing.now() <= earlier.until + timing.reaction;
        Search search = earlier != null && overlaps ? earlier : new Search(address, timing.reaction);
        int size = 2
                + Dialect.MAX_INTEGER_SIZE
                + address.length()
                + (1 + 2 * Dialect.MAX_INTEGER_SIZE) * (wanted.size() + 2);
        boolean owed = open().isEmpty()
                && earlier == null
                && !offered.containsKey(address)
                && !address.equals(node.address)
                && wanted.size() <= UmeshModel.MOST_CONSTRAINTS
                && table.relayed.takesAnother(table.others(search))
                && node.canRoute(null, size)
                && !node.duties.isOverloaded();
        open.forEach(this::disturb);
        table.admit(search);
        search.wanted.add(wanted);
        search.until =
                timing.now() + timing.discovery + (node.duties.backlog() + 1) * timing.reaction + timing.tolerance;

        search.undisturbedSince = owed ? node.upheavals() : -1;
        byAddress.put(address, search);
        open.add(search);
        node.duties.expect(
                search,
                node.duties
                        .suspecting(
                                AllowedReaction.owed(RuleIds.SEARCH, ""), address.length() > 16, RuleIds.LONG_ADDRESS)
                        .excusedIf(!owed),
                () -> "a broadcast RREQ for " + address);
    }

    private void disturb(Search search) {
        search.undisturbedSince = -1;
        node.duties.waive(search);
        offers.members().stream().filter(offer -> offer.search().equals(search)).forEach(node.duties::waive);
    }

    /** Other nodes' requests may push a search out of a table that they share. */
    void mayBePushedOut() {
        open().stream()
                .filter(search -> search.latest == null || !table.holds(search.latest))
                .forEach(this::disturb);
    }

    /** Whether a request from the device is for an address that it was asked to find. */
    boolean seeks(Bytes address) {
        Search search = byAddress.get(address);
        return search != null && timing.isRecent(search.until);
    }

    /** A node may also search of its own accord, for a further route or to repair one. */
    void sent(PendingRequest pending, Request out, Header header, Findings findings) {
        Search asked = byAddress.get(out.address());
        Search search = asked != null && seeks(out.address())
                ? asked
                : Objects.requireNonNullElseGet(pending.search, () -> new Search(out.address(), timing.reaction));
        if (search.equals(asked) && header.dtid() == null) {
            node.duties.done(search, findings);
            if (open().contains(search)) {
                judgeDemands(search, out, findings);
            }
        }
        if (!pending.saved.isEmpty() && pending.search == null) {
            pending.irregular = true;
            pending.saved.forEach(node.duties::waive);
        }
        if (node.hasAgent) {
            ids.used(out.id(), search, findings);
        }
        int before = search.attempts.count();
        search.attempts.add(timing.now(), out);
        if (search.attempts.count() > before) {
            attempted(pending, search);
        }
    }

    private static void judgeDemands(Search search, Request out, Findings findings) {
        if (search.wanted.stream().anyMatch(wanted -> SearchAttempts.demands(out, wanted))) {
            findings.held(RuleIds.SEARCH);
        } else {
            findings.broken(
                    RuleIds.SEARCH,
                    "the constraints " + Formats.spell(search.wanted.get(search.wanted.size() - 1)) + ", in that order",
                    Dissection.spell(out));
        }
    }

    /** A source need know only its latest attempt, and a reply may have crossed with this one. */
    private void attempted(PendingRequest pending, Search search) {
        offers.members().stream().filter(offer -> offer.search().equals(search)).forEach(node.duties::waive);
        PendingRequest former = search.latest;
        if (former != null) {
            former.heldUntil = Long.MIN_VALUE;
        }
        table.release(search);
        table.admit(pending);
        pending.irregular |= pending.search != null && !pending.search.equals(search);
        pending.search = search;
        pending.heldSince = table.evictions();
        pending.heldUntil = timing.requestLastsUntil(timing.now());
        search.latest = pending;

        pending.answers.forEach(early -> offer(search.address, early.onward));
    }

    private void offer(Bytes address, NextHop onward) {
        offered.computeIfAbsent(address, any -> new HashSet<>()).add(onward);
    }

    void received(PendingRequest pending, Reply reply, ReceivedReply answer, AllowedReaction admission) {
        pending.saved.forEach(copy -> offer(copy.request.address(), answer.onward));
        Search search = pending.search;
        if (search == null) {
            return;
        }
        boolean owed = admission.isCertain()
                && ReplyRules.isOrdinary(reply, answer)
                && pending.equals(search.latest)
                && table.holds(pending)
                && search.undisturbedSince == node.upheavals()
                && pending.saved.isEmpty()
                && routes.hasRoom();
        offer(search.address, answer.onward);
        search.attempts.requests().forEach(attempt -> offer(attempt.address(), answer.onward));
        disturb(search);
        // A search that has its answer may be forgotten.
        pending.heldUntil = Long.MIN_VALUE;
        Offer offer = new Offer(answer, search);
        offers.touch(offer);
        routes.promise(offer, true, false);
        table.relayed.freed();
        node.duties.expect(
                offer,
                AllowedReaction.owed(RuleIds.ROUTE_FOUND, "").after(admission).excusedIf(!owed),
                () -> "the event route for " + search.address + " through " + answer.onward);
    }

    void found(Fields event, Findings findings) {
        Bytes address = Formats.address(event);
        Tid dtid = Formats.tid(event, Field.DTID);
        long label = Formats.integer(event, Field.LABEL);
        Optional<NextHop> onward = offered.getOrDefault(address, Set.of()).stream()
                .filter(each -> each.isNamed(dtid, label))
                .findFirst();
        if (onward.isEmpty() && !address.equals(node.address)) {
            findings.broken(
                    RuleIds.ROUTE_FOUND,
                    "a next hop and a label that a reply for " + address + " gave",
                    "route " + event);
        }
        onward.ifPresent(each -> routes.addOwn(each, each));
        for (Offer offer : List.copyOf(offers.members())) {
            if (offer.search().address.equals(address) && offer.answer().onward.isNamed(dtid, label)) {
                offers.remove(offer);
                routes.addOwn(offer.answer().onward, offer);
                node.duties.done(offer, findings);
            }
        }
        end(address);
    }

    void gaveUp(Bytes address, Findings findings) {
        Search search = byAddress.get(address);
        if (search != null
                && search.undisturbedSince == node.upheavals()
                && search.attempts.count() > 0
                && node.canRoute(null, 0)) {
            findings.held(RuleIds.SEARCH_ENDS);
            judge(
                    search.attempts.flawInWaits(GROWTH, timing::now),
                    RuleIds.BACK_OFF,
                    "further attempts after waits that grow",
                    findings);
            if (search.wanted.get(0).isEmpty()) {
                judge(search.attempts.flawInCircles(), RuleIds.CIRCLE, "a hop limit that grows", findings);
            }
            search.undisturbedSince = -1;
        }
        offers.members().stream().filter(offer -> offer.search().equals(search)).forEach(node.duties::waive);
        end(address);
    }

    private static void judge(Optional<String> flaw, String requirement, String expected, Findings findings) {
        flaw.ifPresentOrElse(got -> findings.broken(requirement, expected, got), () -> findings.held(requirement));
    }

    /** Of searches that overlap, an event may end only one. */
    private void end(Bytes address) {
        Search search = byAddress.get(address);
        if (search != null && search.latest != null) {
            search.latest.heldUntil = Long.MIN_VALUE;
        }
        if (search != null && search.wanted.size() == 1) {
            search.undisturbedSince = -1;
            search.until = Math.min(search.until, timing.now());
            open.remove(search);
        }
    }

    Optional<Request> latestAttempt(Bytes address) {
        return Optional.ofNullable(byAddress.get(address))
                .flatMap(search -> search.attempts.requests().reduce((earlier, later) -> later));
    }
}
