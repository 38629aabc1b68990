package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.Tid;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** "RREP messages": the owner of an address answers, and each relay passes the answer back. */
final class ReplyRules {
    private final NodeState node;
    private final RequestTable table;
    private final RouteTable routes;

    ReplyRules(NodeState node, RequestTable table, RouteTable routes) {
        this.node = node;
        this.table = table;
        this.routes = routes;
    }

    /**
     * A copy for the device's own address has come. The owner may wait anew for each better one.
     *
     * @param entry enters it into the table
     */
    void asked(PendingRequest pending, RequestCopy copy, AllowedReaction admission, Runnable entry) {
        boolean answerable = node.canRoute(copy.sender, copy.size());
        boolean first = pending.isNew() && table.owned.takesAnother(table.others(pending)) && routes.hasRoom();
        boolean owed = (first || node.duties.isOwed(pending))
                && admission.isCertain()
                && answerable
                && copy.isOrdinary()
                && copy.surelyMeetsThresholds();
        TableCapacity.Burst burst = pending.isNew() ? table.owned.offered() : null;
        node.duties.waive(pending);
        routes.doubt(pending);
        routes.promise(copy, answerable, true);
        entry.run();
        node.duties.expect(
                pending,
                AllowedReaction.owed(RuleIds.OWNER_ANSWERS, "").after(admission).excusedIf(!owed),
                () -> "an RREP for " + copy);
        copy.whenTaken = burst == null ? () -> {} : burst::taken;
    }

    void received(PendingRequest pending, Reply reply, ReceivedReply answer, AllowedReaction admission) {
        pending.answers.add(answer);
        if (!admission.isPossible() || pending.saved.isEmpty()) {
            answer.ruling = admission.isPossible()
                    ? AllowedReaction.forbidden(RuleIds.WAY_BACK, "answers no request that the device relayed")
                    : admission;
            node.duties.expect(answer, answer.ruling, () -> "");
            return;
        }
        int size = 1
                + 2 * Dialect.MAX_INTEGER_SIZE
                + (1 + Dialect.MAX_INTEGER_SIZE)
                        * (reply.properties().size()
                                + pending.saved.get(0).request.constraints().size());
        boolean passable = pending.saved.stream().allMatch(copy -> node.canRoute(copy.sender, size));
        boolean owed = admission.isCertain()
                && passable
                && isOrdinary(reply, answer)
                && table.holds(pending)
                && pending.search == null
                && pending.stage == PendingRequest.Stage.OPEN
                && routes.hasRoom()
                && pending.saved.stream().anyMatch(copy -> copy.forwarded)
                && pending.saved.stream()
                        .noneMatch(copy -> copy.sender.equals(answer.onward.neighbour())
                                || copy.sender.troubles() != copy.senderTroubles);
        answer.ruling = admission.isForbidden()
                ? admission
                : AllowedReaction.owed(RuleIds.WAY_BACK, "").after(admission).excusedIf(!owed);
        pending.saved.forEach(node.duties::waive);
        node.duties.waive(pending);
        pending.lastAnswer = answer.serial;
        if (pending.stage != PendingRequest.Stage.ANSWERED) {
            pending.stage = owed ? PendingRequest.Stage.ANSWERED : PendingRequest.Stage.PERHAPS_ANSWERED;
        }
        table.touch(pending);
        table.replies++;
        table.relayed.freed();
        routes.mayMove(pending, answer.onward);
        routes.promise(answer, passable, false);
        node.duties.expect(
                answer,
                answer.ruling,
                () -> "the RREP for request " + pending.id + ", passed back to " + senders(answer.waysBack));
    }

    /** Whether all in it has a meaning, so that no device has cause to drop it. */
    static boolean isOrdinary(Reply reply, ReceivedReply answer) {
        return reply.spare().isEmpty()
                && !answer.arrival.isBroadcast()
                && answer.onward.neighbour().isReachable()
                && reply.properties().size() <= UmeshModel.MOST_CONSTRAINTS
                && reply.properties().stream()
                        .allMatch(each -> each.reserved() == 0
                                && switch (each.type()) {
                                    case Metric.HOPS -> each.value() < RequestCopy.LEAST_MOST_HOPS;
                                    case Metric.COST -> each.value() <= Metric.MAX_COST;
                                    default -> each.type() == Metric.BANDWIDTH;
                                });
    }

    private static String senders(List<RequestCopy> copies) {
        return copies.stream().map(copy -> copy.sender.toString()).distinct().collect(Collectors.joining(" or "));
    }

    void sent(PendingRequest pending, Reply out, Header header, Findings findings) {
        Tid dtid = header.dtid();
        List<RequestCopy> asking = pending.copies.stream()
                .filter(copy -> copy.request.address().equals(node.address))
                .toList();
        List<RequestCopy> askers = asking.stream()
                .filter(copy -> copy.ruling.isPossible() && copy.sender.hasHad(dtid))
                .toList();
        List<ReceivedReply> causes = pending.answers.stream()
                .filter(answer -> answer.ruling.isPossible()
                        && answer.waysBack.stream().anyMatch(copy -> copy.sender.hasHad(dtid)))
                .toList();
        if (dtid != null && !askers.isEmpty()) {
            answered(pending, askers, causes, out, findings);
        } else if (dtid != null && !causes.isEmpty()) {
            passedBack(pending, causes, out, dtid, findings);
        } else if (node.hasAgent || !pending.copies.isEmpty()) {
            blame(pending, asking, out, dtid, findings);
        }
    }

    private void answered(
            PendingRequest pending,
            List<RequestCopy> askers,
            List<ReceivedReply> otherCauses,
            Reply out,
            Findings findings) {
        RequestCopy last = askers.get(askers.size() - 1);
        node.duties.done(pending, findings);
        findings.held(RuleIds.ONLY_OWNER);
        if (askers.stream().allMatch(RequestCopy::surelyFailsThresholds)) {
            findings.broken(
                    RuleIds.OWNERS_CHOICE, "no answer to " + last + ", which fails a threshold", Dissection.spell(out));
        } else {
            findings.held(RuleIds.OWNERS_CHOICE);
        }
        if (askers.size() == 1 && !last.forwarded) {
            last.arrival.taken();
            last.whenTaken.run();
            last.whenTaken = () -> {};
        }
        Route route = new Route(
                pending,
                last.request.address(),
                last.sender,
                out.label(),
                otherCauses.stream().map(answer -> answer.onward).toList(),
                true);
        route.doubted = pending.irregular
                || !otherCauses.isEmpty()
                || last.serial != pending.serial
                || last.sender.troubles() != last.senderTroubles;
        routes.add(route, last, findings);
    }

    private void passedBack(
            PendingRequest pending, List<ReceivedReply> causes, Reply out, Tid dtid, Findings findings) {
        ReceivedReply cause = causes.stream()
                .filter(answer -> !answer.passed)
                .min(Comparator.comparing(answer -> answer.ruling.isForbidden()))
                .orElse(null);
        ReceivedReply known = cause == null ? causes.get(causes.size() - 1) : cause;
        boolean repeated = pending.sent.put(out, node.timing.now()) != null;
        if (cause == null && repeated) {
            return;
        }
        if (known.ruling.isForbidden() && !repeated) {
            findings.broken(
                    known.ruling.requirement(),
                    "no use of a reply which " + known.ruling.reason(),
                    Dissection.spell(out));
        }
        known.passed = true;
        causes.forEach(answer -> node.duties.done(answer, findings));
        findings.held(RuleIds.ONLY_OWNER);
        if (causes.size() == 1) {
            known.arrival.taken();
        }
        if (pending.saved.stream().allMatch(copy -> copy.serial < causes.get(0).serial)) {
            pending.stage = PendingRequest.Stage.ANSWERED;
        }
        RequestCopy way = known.waysBack.stream()
                .filter(copy -> copy.sender.hasHad(dtid))
                .reduce((earlier, later) -> later)
                .orElseThrow();
        List<NextHop> next = pending.answers.stream()
                .filter(answer -> answer.ruling.isPossible())
                .map(answer -> answer.onward)
                .distinct()
                .toList();
        Route route = new Route(pending, way.request.address(), way.sender, out.label(), next, false);
        route.doubted = repeated
                || next.size() > 1
                || way.sender.troubles() != way.senderTroubles
                || known.onward.neighbour().troubles() != known.senderTroubles
                || way.sender.equals(known.onward.neighbour());
        routes.add(route, known, findings);
    }

    private void blame(
            PendingRequest pending, List<RequestCopy> asking, Reply out, @Nullable Tid dtid, Findings findings) {
        String got = Dissection.spell(out) + " to " + (dtid == null ? "all" : "TID " + dtid);
        Optional<ReceivedReply> lawful = pending.answers.stream()
                .filter(answer -> answer.ruling.isPossible())
                .reduce((earlier, later) -> later);
        Optional<AllowedReaction> banned = Stream.concat(
                        pending.answers.stream().map(answer -> answer.ruling),
                        asking.stream().map(copy -> copy.ruling))
                .filter(AllowedReaction::isForbidden)
                .reduce((earlier, later) -> later);
        pending.irregular = true;
        pending.answers.forEach(node.duties::waive);
        node.duties.waive(pending);
        routes.loseTrack();
        if (lawful.isPresent()) {
            findings.broken(
                    dtid == null ? RuleIds.OWNER_ANSWERS : RuleIds.WAY_BACK,
                    "the reply to go back to " + senders(lawful.get().waysBack),
                    got);
        } else if (banned.isPresent()) {
            findings.broken(
                    banned.get().requirement(),
                    "no reply after a message which " + banned.get().reason(),
                    got);
        } else if (!asking.isEmpty()) {
            findings.broken(RuleIds.OWNER_ANSWERS, "the answer to go to " + senders(asking), got);
        } else if (!pending.copies.isEmpty()) {
            findings.broken(RuleIds.ONLY_OWNER, "no answer for an address that the device does not own", got);
        } else {
            findings.broken(RuleIds.OWNER_ANSWERS, "a reply with the id of a request that came", got);
        }
    }
}
