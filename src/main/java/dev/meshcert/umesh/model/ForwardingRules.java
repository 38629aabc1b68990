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
    private static final Ruling ANSWERED = Ruling.forbidden(Ids.SECOND_STAGE, "came after the reply");

    private final Node node;
    private final RequestTable table;
    private final boolean checksFirstCopy;

    ForwardingRules(Node node, RequestTable table) {
        this.node = node;
        this.table = table;
        this.checksFirstCopy = node.profile.settings().is(Terms.FIRST_RREQ, Terms.CHECKED);
    }

    /** Rules on a copy, and enters it as one that may have been saved. */
    void received(PendingRequest pending, Copy copy, Ruling admission) {
        pending.copies.add(copy);
        if (!admission.isPossible()) {
            copy.ruling = admission;
            node.duties.expect(copy, admission, copy::toString);
            return;
        }
        pending.irregular |= pending.saved.stream().anyMatch(saved -> !saved.seeksSameAs(copy.request));
        boolean held = table.holds(pending);
        Optional<Ruling> ifHeld = pending.irregular ? Optional.of(Ruling.FREE) : ifHeld(pending, copy);
        Ruling ifAbsent = ifAbsent(pending, copy);
        Ruling ruling = ifHeld.map(known -> held ? known : known.or(ifAbsent)).orElse(ifAbsent);
        boolean owned = copy.request.address().equals(node.address);
        boolean excused = !admission.isCertain() || !copy.isOrdinary() || !node.canRoute(null, copy.size());
        copy.ruling = owned ? Ruling.FREE : admission.isForbidden() ? admission.and(ruling) : ruling.excusedIf(excused);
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

    private void enter(PendingRequest pending, Copy copy) {
        Capacity.Burst burst = pending.isNew() && copy.surelyMeetsThresholds() ? table.relayed.offered() : null;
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
    private void save(PendingRequest pending, Copy copy) {
        pending.saved.forEach(node.duties::waive);
        pending.saved.add(copy);
        if (pending.stage == PendingRequest.Stage.ANSWERED) {
            pending.stage = PendingRequest.Stage.PERHAPS_ANSWERED;
        }
    }

    private Ruling ifAbsent(PendingRequest pending, Copy copy) {
        if (checksFirstCopy && copy.surelyFailsThresholds()) {
            return Ruling.forbidden(
                    Ids.FIRST_COPY, "fails a threshold, under " + Terms.FIRST_RREQ + "=" + Terms.CHECKED);
        }
        return Ruling.owed(copy.request.address().length() > 16 ? Ids.LONG_ADDRESS : Ids.FIRST_COPY, "has a new id")
                .excusedIf(!table.relayed.takesAnother(table.others(pending))
                        || (checksFirstCopy && !copy.surelyMeetsThresholds()));
    }

    /** Empty if the device cannot be holding the id. */
    private Optional<Ruling> ifHeld(PendingRequest pending, Copy copy) {
        Search search = pending.search;
        if (search != null) {
            return Optional.of(
                    pending.saved.isEmpty() && search.isFloodedBack(copy)
                            ? Ruling.forbidden(Ids.OWN_REQUEST, "is the device's own")
                            : Ruling.FREE);
        }
        if (pending.stage == PendingRequest.Stage.ANSWERED) {
            return Optional.of(ANSWERED);
        }
        return pending.saved.stream()
                .map(saved -> against(copy, saved))
                .reduce(Ruling::or)
                .map(open -> pending.stage == PendingRequest.Stage.OPEN ? open : open.or(ANSWERED));
    }

    private static Ruling against(Copy copy, Copy saved) {
        if (copy.surelyFailsThresholds()) {
            return Ruling.forbidden(Ids.THRESHOLDS, "fails a threshold");
        }
        Set<Copy.Rank> ranks = copy.against(saved);
        long goals = copy.goals();
        String comparison = goals > 1 ? Ids.COMPARISON_ORDER : Ids.BETTER_COPY;
        if (ranks.equals(Set.of(Copy.Rank.BETTER)) || (goals == 0 && saved.surelyFailsThresholds())) {
            return Ruling.owed(goals == 0 ? Ids.THRESHOLDS : comparison, "beats " + saved.request.constraints())
                    .excusedIf(!copy.surelyMeetsThresholds());
        }
        if (ranks.contains(Copy.Rank.BETTER) || !saved.surelyMeetsThresholds()) {
            return Ruling.FREE;
        }
        return ranks.contains(Copy.Rank.TIE)
                ? Ruling.forbidden(Ids.ACCUMULATION, "does not beat " + saved.request.constraints())
                : Ruling.forbidden(comparison, "is worse than " + saved.request.constraints());
    }

    /** Judges a request from the device that is no search of its own. */
    void sent(PendingRequest pending, Request out, Header header, Findings findings) {
        List<Copy> likely = pending.copies.stream()
                .filter(copy -> !copy.forwarded && copy.mayBecome(out))
                .toList();
        List<Copy> lawful =
                likely.stream().filter(copy -> !copy.ruling.isForbidden()).toList();
        boolean repeated = pending.sent.put(out, node.timing.now()) != null;
        if (header.dtid() != null) {
            // A node may hand a request to each neighbour in turn, but that is no broadcast.
            pending.irregular = true;
        } else if (!lawful.isEmpty()) {
            lawful.forEach(copy -> node.duties.done(copy, findings));
            findings.held(Ids.VALUES);
            if (likely.stream().anyMatch(copy -> copy.becomes(out))) {
                findings.held(Ids.ACCUMULATION);
                findings.held(Ids.LINK_COUNTS);
            } else if (!repeated) {
                if (likely.stream().noneMatch(copy -> copy.countsLinkIn(out))) {
                    findings.broken(
                            Ids.LINK_COUNTS,
                            lawful.get(0) + ", dearer by that link and no wider than it",
                            Dissection.spell(out));
                }
                findings.broken(Ids.ACCUMULATION, lawful.get(0) + " with that link added", Dissection.spell(out));
            }
            if (!repeated
                    && likely.stream().filter(copy -> copy.ruling.isPossible()).count() == 1) {
                forwarded(pending, lawful.get(0));
            }
        } else if (!repeated) {
            blame(pending, likely, out, findings);
        } else {
            judgeRepeat(pending, out, findings);
        }
    }

    /** A node may send a request twice against loss. On a stepped clock it shows when a banned copy set that off. */
    private void judgeRepeat(PendingRequest pending, Request out, Findings findings) {
        Copy latest = pending.copies.get(pending.copies.size() - 1);
        if (node.profile.hasSteppedClock() && latest.ruling.isForbidden() && node.duties.isLatestInstant(latest)) {
            blame(pending, List.of(latest), out, findings);
        }
    }

    private static void forwarded(PendingRequest pending, Copy copy) {
        copy.forwarded = true;
        copy.arrival.taken();
        copy.whenTaken.run();
        // A search of the device's own may have gone with it.
        pending.irregular |= pending.search != null;
        if (pending.irregular) {
            return;
        }
        pending.saved.removeIf(saved -> saved.serial < copy.serial
                && (copy.provesNew || !(copy.against(saved).contains(Copy.Rank.TIE) || !copy.surelyMeetsThresholds())));
        if (pending.lastAnswer < copy.serial) {
            pending.stage = PendingRequest.Stage.OPEN;
        }
    }

    private void blame(PendingRequest pending, List<Copy> likely, Request out, Findings findings) {
        pending.irregular = true;
        Optional<Copy> banned = likely.stream().max(Comparator.comparing(copy -> copy.ruling.isPossible()));
        if (banned.isPresent()) {
            Copy copy = banned.get();
            copy.arrival.taken();
            findings.broken(
                    copy.ruling.requirement(),
                    "no forwarding of " + copy + ", which " + copy.ruling.reason(),
                    Dissection.spell(out));
            return;
        }
        Copy latest = pending.copies.get(pending.copies.size() - 1);
        pending.copies.forEach(node.duties::waive);
        String requirement = Ids.VALUES;
        if (!latest.ruling.isPossible() && pending.saved.isEmpty()) {
            requirement = latest.ruling.requirement();
        } else if (!latest.seeksSameAs(out)) {
            requirement = latest.request.address().length() > 16
                            && !latest.request.address().equals(out.address())
                    ? Ids.LONG_ADDRESS
                    : Ids.FIRST_COPY;
        }
        findings.broken(requirement, latest + ", with one more hop and otherwise whole", Dissection.spell(out));
    }
}
