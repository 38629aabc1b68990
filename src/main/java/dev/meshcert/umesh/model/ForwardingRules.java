package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** "RREQ messages": which copies of a request go on, and with what in them. */
final class ForwardingRules {
    private static final AllowedReaction ANSWERED =
            AllowedReaction.forbidden(RuleIds.SECOND_STAGE, "came after the reply");

    /** The bans that rest on the suite's way of gathering values. */
    private static final Set<String> BY_VALUES =
            Set.of(RuleIds.THRESHOLDS, RuleIds.BETTER_COPY, RuleIds.COMPARISON_ORDER);

    private final NodeState node;
    private final RequestTable table;
    private final boolean checksFirstCopy;

    ForwardingRules(NodeState node, RequestTable table) {
        this.node = node;
        this.table = table;
        this.checksFirstCopy = node.profile.settings().is(Terms.FIRST_RREQ, Terms.CHECKED);
    }

    /** Rules on a copy, and enters it as one that may have been saved. */
    void received(PendingRequest pending, RequestCopy copy, AllowedReaction admission) {
        pending.copies.add(copy);
        if (!admission.isPossible()) {
            copy.ruling = admission;
            node.duties.expect(copy, admission, copy::toString);
            return;
        }
        pending.irregular |= pending.saved.stream().anyMatch(saved -> !saved.seeksSameAs(copy.request));
        boolean held = table.holds(pending);
        Optional<AllowedReaction> ifHeld =
                pending.irregular ? Optional.of(AllowedReaction.FREE) : ifHeld(pending, copy);
        AllowedReaction ifAbsent = ifAbsent(pending, copy);
        AllowedReaction ruling =
                ifHeld.map(known -> held ? known : known.or(ifAbsent)).orElse(ifAbsent);
        boolean owned = copy.request.address().equals(node.address);
        boolean excused = !admission.isCertain() || !copy.isOrdinary() || !node.canRoute(null, copy.size());
        copy.ruling = owned
                ? AllowedReaction.FREE
                : admission.isForbidden()
                        ? admission.and(ruling)
                        : charged(ruling, pending, copy).after(admission).excusedIf(excused);
        pending.repliesSeen = table.replies;
        copy.provesNew = !owned && ifHeld.map(known -> !known.isPossible()).orElse(true);
        if (!held) {
            enter(pending, copy);
        }
        table.touch(pending);
        if (copy.ruling.isPossible()) {
            save(pending, copy);
        }
        if (!owned) {
            node.duties.expect(
                    copy, copy.ruling, () -> copy + ", which " + copy.ruling.reason() + ", to be broadcast again");
        }
    }

    /** Names the rule that a lost copy would most likely break. */
    private AllowedReaction charged(AllowedReaction ruling, PendingRequest pending, RequestCopy copy) {
        Request request = copy.request;
        if (!ruling.isOwed()) {
            return ruling;
        }
        if (pending.saved.isEmpty()) {
            return request.address().length() > 16
                    ? node.duties.suspecting(ruling, true, RuleIds.LONG_ADDRESS)
                    : node.duties.suspecting(
                            ruling, request.id() == 0 || !request.spare().isEmpty(), RuleIds.REQUEST_FORMAT);
        }
        return pending.repliesSeen != table.replies
                ? node.duties.suspecting(ruling, true, RuleIds.SECOND_STAGE)
                : node.duties.suspecting(
                        ruling,
                        copy.isAtThreshold() && pending.saved.stream().noneMatch(RequestCopy::isAtThreshold),
                        RuleIds.THRESHOLDS);
    }

    private void enter(PendingRequest pending, RequestCopy copy) {
        TableCapacity.Burst burst = pending.isNew() && copy.surelyMeetsThresholds() ? table.relayed.offered() : null;
        table.admit(pending);
        long evictions = table.evictions();
        Runnable hold = () -> {
            pending.heldUntil = node.timing.requestLastsUntil(copy.time);
            pending.heldSince = evictions;
        };
        // A device may keep no entry for a copy that fails a threshold.
        boolean stays = copy.provesNew && copy.surelyMeetsThresholds() && copy.sender.isReachable();
        if (stays && copy.ruling.isCertain()) {
            hold.run();
        }
        copy.whenTaken = () -> {
            if (stays && copy.sender.troubles() == copy.senderTroubles) {
                hold.run();
            }
            if (burst != null && copy.provesNew) {
                burst.taken();
            }
        };
    }

    /** A device that holds copies back may send only the last. */
    private void save(PendingRequest pending, RequestCopy copy) {
        pending.saved.forEach(node.duties::waive);
        pending.saved.add(copy);
        if (pending.stage == PendingRequest.Stage.ANSWERED) {
            pending.stage = PendingRequest.Stage.PERHAPS_ANSWERED;
        }
    }

    private AllowedReaction ifAbsent(PendingRequest pending, RequestCopy copy) {
        if (checksFirstCopy && copy.surelyFailsThresholds()) {
            return AllowedReaction.forbidden(
                    RuleIds.FIRST_COPY, "fails a threshold, under " + Terms.FIRST_RREQ + "=" + Terms.CHECKED);
        }
        return AllowedReaction.owed(RuleIds.FIRST_COPY, "has a new id")
                .excusedIf(!table.relayed.takesAnother(table.others(pending))
                        || (checksFirstCopy && !copy.surelyMeetsThresholds()));
    }

    /** Empty if the device cannot be holding the id. */
    private Optional<AllowedReaction> ifHeld(PendingRequest pending, RequestCopy copy) {
        Search search = pending.search;
        if (search != null) {
            return Optional.of(
                    pending.saved.isEmpty() && search.isFloodedBack(copy)
                            ? AllowedReaction.forbidden(RuleIds.OWN_REQUEST, "is the device's own")
                            : AllowedReaction.FREE);
        }
        if (pending.stage == PendingRequest.Stage.ANSWERED) {
            return Optional.of(ANSWERED);
        }
        return pending.saved.stream()
                .map(saved -> against(copy, saved))
                .reduce(AllowedReaction::or)
                .map(open -> pending.stage == PendingRequest.Stage.OPEN ? open : open.or(ANSWERED));
    }

    private static AllowedReaction against(RequestCopy copy, RequestCopy saved) {
        if (copy.surelyFailsThresholds()) {
            return AllowedReaction.forbidden(RuleIds.THRESHOLDS, "fails a threshold");
        }
        Set<RequestCopy.Rank> ranks = copy.against(saved);
        long goals = copy.goals();
        String comparison = goals > 1 ? RuleIds.COMPARISON_ORDER : RuleIds.BETTER_COPY;
        if (ranks.equals(Set.of(RequestCopy.Rank.BETTER)) || (goals == 0 && saved.surelyFailsThresholds())) {
            return AllowedReaction.owed(
                            goals == 0 ? RuleIds.THRESHOLDS : comparison, "beats " + saved.request.constraints())
                    .excusedIf(!copy.surelyMeetsThresholds());
        }
        if (ranks.contains(RequestCopy.Rank.BETTER) || !saved.surelyMeetsThresholds()) {
            return AllowedReaction.FREE;
        }
        return ranks.contains(RequestCopy.Rank.TIE)
                ? AllowedReaction.forbidden(RuleIds.ACCUMULATION, "does not beat " + saved.request.constraints())
                : AllowedReaction.forbidden(comparison, "is worse than " + saved.request.constraints());
    }

    /** Judges a request from the device that is no search of its own. */
    void sent(PendingRequest pending, Request out, Header header, Findings findings) {
        List<RequestCopy> likely = pending.copies.stream()
                .filter(copy -> !copy.forwarded && copy.mayBecome(out))
                .toList();
        List<RequestCopy> lawful =
                likely.stream().filter(copy -> !copy.ruling.isForbidden()).toList();
        boolean repeated = pending.sent.put(out, node.timing.now()) != null;
        if (header.dtid() != null) {
            // A node may hand a request to each neighbour in turn, but that is no broadcast.
            pending.irregular = true;
        } else if (!lawful.isEmpty()) {
            lawful.forEach(copy -> node.duties.done(copy, findings));
            findings.held(RuleIds.VALUES);
            if (likely.stream().anyMatch(copy -> copy.becomes(out))) {
                findings.held(RuleIds.ACCUMULATION);
                findings.held(RuleIds.LINK_COUNTS);
            } else if (!repeated) {
                if (likely.stream().noneMatch(copy -> copy.countsLinkIn(out))) {
                    findings.broken(
                            RuleIds.LINK_COUNTS,
                            lawful.get(0) + ", dearer by that link and no wider than it",
                            Dissection.spell(out));
                } else {
                    findings.held(RuleIds.LINK_COUNTS);
                }
                // Its later copies compare in a way that is unknown.
                pending.irregular = true;
                findings.broken(RuleIds.ACCUMULATION, lawful.get(0) + " with that link added", Dissection.spell(out));
            }
            if (!repeated
                    && likely.stream().filter(copy -> copy.ruling.isPossible()).count() == 1) {
                forwarded(pending, lawful.get(0));
            }
        } else if (!repeated) {
            blame(pending, likely, out, false, findings);
        } else {
            judgeRepeat(pending, out, findings);
        }
    }

    /** A node may send a request twice against loss. On a stepped clock it shows when a banned copy set that off. */
    private void judgeRepeat(PendingRequest pending, Request out, Findings findings) {
        RequestCopy latest = pending.copies.get(pending.copies.size() - 1);
        if (node.profile.hasSteppedClock() && latest.ruling.isForbidden() && node.duties.isLatestInstant(latest)) {
            blame(pending, List.of(latest), out, true, findings);
        }
    }

    private static void forwarded(PendingRequest pending, RequestCopy copy) {
        copy.forwarded = true;
        copy.arrival.taken();
        copy.whenTaken.run();
        // A search of the device's own may have gone with it.
        pending.irregular |= pending.search != null;
        if (pending.irregular) {
            return;
        }
        pending.saved.removeIf(saved -> saved.serial < copy.serial
                && (copy.provesNew
                        || !(copy.against(saved).contains(RequestCopy.Rank.TIE) || !copy.surelyMeetsThresholds())));
        if (pending.lastAnswer < copy.serial) {
            pending.stage = PendingRequest.Stage.OPEN;
        }
    }

    private void blame(
            PendingRequest pending, List<RequestCopy> likely, Request out, boolean repeated, Findings findings) {
        pending.irregular = true;
        Optional<RequestCopy> banned = likely.stream().max(Comparator.comparing(copy -> copy.ruling.isPossible()));
        if (banned.isPresent()) {
            RequestCopy copy = banned.get();
            copy.arrival.taken();
            // The way back is now what the device has made it.
            pending.saved.add(copy);
            pending.copies.forEach(node.duties::waive);
            boolean byItsOwnValues = !repeated && BY_VALUES.contains(copy.ruling.requirement()) && !copy.becomes(out);
            findings.broken(
                    byItsOwnValues ? RuleIds.ACCUMULATION : copy.ruling.requirement(),
                    "no forwarding of " + copy + ", which " + copy.ruling.reason(),
                    Dissection.spell(out));
            return;
        }
        RequestCopy latest = pending.copies.get(pending.copies.size() - 1);
        pending.copies.forEach(node.duties::waive);
        String requirement = RuleIds.VALUES;
        if (!latest.ruling.isPossible() && pending.saved.isEmpty()) {
            requirement = latest.ruling.requirement();
        } else if (!latest.seeksSameAs(out)) {
            requirement = latest.request.address().length() > 16
                            && !latest.request.address().equals(out.address())
                    ? RuleIds.LONG_ADDRESS
                    : RuleIds.FIRST_COPY;
        }
        findings.broken(requirement, latest + ", with one more hop and otherwise whole", Dissection.spell(out));
    }
}
