package dev.meshcert.capture;

import dev.meshcert.capture.Echoes.Echo;
import dev.meshcert.capture.net.FrameNumbers;
import dev.meshcert.capture.net.LinkSecurity;
import dev.meshcert.capture.net.Omission;
import dev.meshcert.capture.net.Omissions;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Findings;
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
            doubt(heard.inDoubt(), sighting);
            sighting.eavesdropper().valueBehind(heard.inDoubt()).ifPresent(evidence::question);
        }
        if (heard.clarity() != Clarity.DECODED) {
            sighting.eavesdropper().suspects(sighting.frame(), heard).forEach(id -> doubt(id, sighting));
        }
        if (sighting.echo() == Echo.COPY || heard.clarity() == Clarity.LOCKED) {
            return;
        }
        if (sighting.echo() == Echo.PERHAPS) {
            var unused = watchers.show(sighting, doubtsOn(sighting));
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

    private void doubt(String requirement, Sighting sighting) {
        evidence.on(requirement).doubtful().add(sighting.number());
    }

    /** What a frame would break if its sender had sent it again is neither blamed nor passed. */
    private Findings doubtsOn(Sighting sighting) {
        return new Findings() {
            @Override
            public void held(String requirement) {}

            @Override
            public void broken(String requirement, String expected, String got) {
                doubt(requirement, sighting);
            }
        };
    }

    /** Link-secured frames that no key opens may hide the very messages that the link layer should leave alone. */
    void doubtLinkRules(Eavesdropper eavesdropper, FrameNumbers shut) {
        evidence.requirements().stream()
                .filter(eavesdropper::needsLinkLayer)
                .forEach(id -> evidence.on(id).doubtful().addAll(shut));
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
