package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Section 6.9: the Update with which the device announces a value that it was told to set. */
final class AnnouncementRules {
    private final Declarations declared;
    private final UpdateRules updates;

    private final Map<NetworkParameter, Long> earlier = new RecentMap<>(256);
    private @Nullable NetworkParameter ordered;
    private long orderedAt = Declarations.NEVER;
    private boolean sentByUnicast;

    /** A value of the device's own that came instead of the one ordered. */
    private @Nullable NetworkParameter other;

    AnnouncementRules(Declarations declared, UpdateRules updates) {
        this.declared = declared;
        this.updates = updates;
    }

    /**  Announcements that overlap cannot be told apart. */
    void ordered(long time, NetworkParameter parameter) {
        ordered = time - orderedAt > declared.answerWindow || ordered == null ? parameter : null;
        earlier.put(parameter.withDelay(0), time);
        orderedAt = time;
        sentByUnicast = false;
        other = null;
    }

    void waive() {
        ordered = null;
    }

    /** @param askedFor whether the Update may answer a Network Parameter Request */
    void sent(long time, Datagram update, NetworkParameter given, boolean askedFor, Findings findings) {
        NetworkParameter wanted = ordered;
        if (wanted == null || askedFor || updates.wasGiven(given)) {
            return;
        }
        if (!given.withDelay(wanted.delay()).equals(wanted)) {
            boolean own = update.isMulticast() && given.id() == wanted.id() && !earlier.containsKey(given.withDelay(0));
            other = own ? given : other;
        } else if (!update.isMulticast()) {
            sentByUnicast = true;
        } else {
            ordered = null;
            findings.used(Names.SENDS_UPDATES);
            findings.held(Rules.MULTICASTS_UPDATES);
            // A device may take the time that it needed to send the Update off the delay.
            if (given.delay() <= wanted.delay()
                    && given.delay() >= wanted.delay() - (time - orderedAt) - declared.tolerance) {
                findings.held(Rules.PARAMETER_FORMAT);
            } else {
                findings.broken(Rules.PARAMETER_FORMAT, wanted.toString(), given.toString());
            }
        }
    }

    void timePassed(long now, Findings findings) {
        NetworkParameter wanted = ordered;
        if (wanted == null || now <= lastDeadline()) {
            return;
        }
        ordered = null;
        if (other != null) {
            findings.broken(Rules.PARAMETER_FORMAT, wanted.toString(), other.toString());
        } else if (sentByUnicast) {
            findings.broken(Rules.MULTICASTS_UPDATES, "a multicast Update", "a unicast");
        }
    }

    long lastDeadline() {
        return ordered == null ? Long.MIN_VALUE : orderedAt + declared.answerWindow;
    }
}
