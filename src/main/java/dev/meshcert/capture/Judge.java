package dev.meshcert.capture;

import dev.meshcert.capture.net.LinkSecurity;
import dev.meshcert.capture.net.Omission;
import dev.meshcert.capture.net.Omissions;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Shows each message once to its sender's watcher, and gathers the evidence. */
final class Judge {
    private final Evidence evidence = new Evidence();
    private final Omissions omissions = new Omissions();
    private final KeySeparation keySeparation = new KeySeparation();
    private final Watchers watchers = new Watchers(Runtime.getRuntime().maxMemory() / 2);

    void judge(Sighting sighting) {
        Overheard heard = sighting.heard();
        if (!heard.inDoubt().isEmpty()) {
            evidence.on(heard.inDoubt()).doubtful().add(sighting.number());
        }
        if (sighting.copy() || heard.clarity() == Clarity.LOCKED) {
            return;
        }
        if (heard.authentic() && sighting.sender().episode() == 0) {
            keySeparation.authenticated(heard.key(), sighting);
        }
        FrameFindings findings = new FrameFindings(evidence, sighting);
        boolean blamed = findings.finish(watchers.show(sighting, findings));
        if (heard.clarity() == Clarity.MALFORMED && !blamed) {
            omissions.add(Omission.UNREADABLE, sighting.number());
        }
    }

    void judgeKeys(String requirement, LinkSecurity linkLayer, Predicate<Sender> chosen) {
        keySeparation.judge(linkLayer, chosen, evidence.on(requirement));
    }

    Evidence evidence() {
        return evidence;
    }

    List<String> notices() {
        List<String> notices = new ArrayList<>(omissions.notices());
        if (watchers.forgotten() > 0) {
            notices.add("memory ran short, so a sender's earlier frames were forgotten " + watchers.forgotten()
                    + " times and a repeat may have been missed; give Java a larger heap");
        }
        return notices;
    }
}
