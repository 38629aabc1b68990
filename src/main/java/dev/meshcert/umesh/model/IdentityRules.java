package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Findings;
import dev.meshcert.text.Durations;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** "Node identification": the present and former TIDs, when they change, and which of them count. */
final class IdentityRules {
    private static final AllowedReaction BROADCAST = AllowedReaction.owed(RuleIds.BROADCAST, "is a broadcast");
    private static final AllowedReaction OWN = AllowedReaction.owed(RuleIds.UNICAST, "is for the device's TID");
    static final AllowedReaction IN_GRACE =
            AllowedReaction.owed(RuleIds.GRACE, "is for the previous TID, within the grace");
    private static final AllowedReaction AFTER_GRACE =
            AllowedReaction.forbidden(RuleIds.GRACE, "is for a former TID that has no grace left");
    private static final AllowedReaction FOREIGN = AllowedReaction.forbidden(RuleIds.UNICAST, "is for another node");
    private static final AllowedReaction NEARLY_PREVIOUS = FOREIGN.under(RuleIds.GRACE);
    private static final long UNKNOWN = -1;

    private final NodeState node;
    private final Timing timing;
    private final TidDraws draws;
    private final long rotation;
    private final long grace;
    private final long margin;
    private final List<Tid> tids = new ArrayList<>();
    private final Map<Tid, Long> retired = new HashMap<>();
    private long changed;
    private boolean overdue;
    private boolean metNamesake;

    IdentityRules(NodeState node, TidDraws draws) {
        this.node = node;
        this.timing = node.timing;
        this.draws = draws;
        this.rotation = node.configuration.number(Field.ROTATION, UNKNOWN);
        this.grace = node.configuration.number(Field.GRACE, UNKNOWN);
        this.margin = UmeshModel.graceMargin(node.profile, grace);
    }

    /** Oldest first. */
    List<Tid> tids() {
        return Collections.unmodifiableList(tids);
    }

    long changed() {
        return changed;
    }

    private boolean had(int back, Tid tid) {
        return back < tids.size() && tids.get(tids.size() - 1 - back).equals(tid);
    }

    void drew(Tid tid, Findings findings) {
        node.duties.done(tid, findings);
        if (tids.isEmpty()) {
            draws.poweredUp(tid, findings);
        } else {
            judgeChange(findings);
            draws.rotated(tid, findings);
            retired.put(tids.get(tids.size() - 1), timing.now());
            unsettle();
        }
        tids.add(tid);
        changed = timing.now();
        overdue = false;
    }

    /** The specification sets no precision, and a node may get out of a collision at any time. */
    private void judgeChange(Findings findings) {
        long age = timing.now() - changed;
        if (metNamesake || rotation == UNKNOWN) {
            metNamesake = false;
        } else if (rotation == 0 && node.profile.timer(Terms.TID_ROTATION) == 0) {
            findings.contradicted(Terms.TID_ROTATION, "it changes its TID");
        } else if (rotation == 0 || age < rotation / 2 - timing.tolerance) {
            findings.broken(
                    RuleIds.ROTATION,
                    rotation == 0 ? "no new TID, as configured" : dueChange(),
                    "one after " + Durations.format(age));
        } else {
            findings.held(RuleIds.ROTATION);
        }
    }

    private String dueChange() {
        return "a new TID after about " + Durations.format(rotation);
    }

    /** What was on its way to the old TID may be lost, and the specification does not say what a new one keeps. */
    private void unsettle() {
        boolean busy = node.duties.backlog() > 0;
        node.keys.all().forEach(busy ? InstalledKey::unsettle : key -> key.doubt(RuleIds.KEY_AFTER_NEW_TID));
        node.duties.waiveIf(stimulus -> !(stimulus instanceof Tid));
        node.tidChanged();
    }

    void timePassed(Findings findings) {
        if (rotation > 0
                && !tids.isEmpty()
                && !overdue
                && timing.now() > changed + rotation * 3 / 2 + timing.tolerance) {
            overdue = true;
            findings.broken(RuleIds.ROTATION, dueChange(), "none within " + Durations.format(rotation * 3 / 2));
        }
    }

    /** The three criteria of acceptance. A node may ignore its namesake, and TID 0. */
    AllowedReaction on(Header header) {
        Tid stid = header.stid();
        metNamesake |= had(0, stid) || had(1, stid);
        return on(header.dtid()).excusedIf(tids.isEmpty() || had(0, stid) || had(1, stid) || stid.value() == 0);
    }

    private AllowedReaction on(@Nullable Tid dtid) {
        if (dtid == null) {
            return BROADCAST;
        }
        if (tids.isEmpty()) {
            return AllowedReaction.FREE;
        }
        if (had(0, dtid)) {
            return OWN.excusedIf(dtid.value() == 0);
        }
        Long since = retired.get(dtid);
        if (since == null) {
            return tids.size() > 1 && isOneBitOff(dtid, 1) && !isOneBitOff(dtid, 0) ? NEARLY_PREVIOUS : FOREIGN;
        }
        long age = timing.now() - since;
        boolean drewSameAgain = had(1, tids.get(tids.size() - 1));
        if (grace != UNKNOWN && rotation != 0 && (age >= grace + margin || !(had(1, dtid) || drewSameAgain))) {
            return AFTER_GRACE;
        }
        return IN_GRACE.excusedIf(age > grace - margin || rotation == 0 || drewSameAgain || dtid.value() == 0);
    }

    private boolean isOneBitOff(Tid tid, int back) {
        return Long.bitCount(tid.value() ^ tids.get(tids.size() - 1 - back).value()) == 1;
    }

    /** A packet may have waited its turn under the old TID, or may show a new one before the agent has. */
    void sent(Header header, Findings findings) {
        Tid stid = header.stid();
        if (!node.hasAgent || had(0, stid)) {
            return;
        }
        Long since = retired.get(stid);
        if (since == null) {
            if (!node.duties.isOwed(stid)) {
                node.duties.expectWithin(
                        stid,
                        timing.reaction,
                        RuleIds.SOURCE_TID,
                        () -> "the event tid for " + stid + ", which a packet had as its source");
            }
        } else if (timing.now() - since > Math.max(grace + margin, Duties.QUEUE * timing.reaction + timing.tolerance)) {
            findings.broken(
                    RuleIds.SOURCE_TID, "the source TID " + tids.get(tids.size() - 1), "its former TID " + stid);
        }
    }
}
