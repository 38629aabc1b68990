package dev.meshcert.capture;

import dev.meshcert.capture.Echoes.Echo;
import dev.meshcert.capture.net.FrameLedger;
import dev.meshcert.capture.net.LinkSecurity;
import dev.meshcert.capture.net.Omission;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import java.util.List;
import java.util.function.Predicate;

/** Shows each message once to its sender's watcher, and gathers the evidence. */
final class Judge {
    private final Evidence evidence = new Evidence();
    private final KeySeparation keySeparation = new KeySeparation();
    private final Watchers watchers = new Watchers(Runtime.getRuntime().maxMemory() / 2);
    private final BreachListener listener;
    private final BreachRecorder breaches;

    Judge(BreachListener listener) {
        this.listener = listener;
        breaches = new BreachRecorder(evidence, watchers, listener);
    }

    /** Returns whether the frame broke a rule. */
    boolean judge(Sighting sighting) {
        Overheard heard = sighting.heard();
        if (!heard.inDoubt().isEmpty()) {
            doubt(heard.inDoubt(), sighting);
            sighting.eavesdropper().valueBehind(heard.inDoubt()).ifPresent(evidence::question);
        }
        if (heard.clarity() != Clarity.DECODED) {
            sighting.eavesdropper().suspects(sighting.frame(), heard).forEach(id -> doubt(id, sighting));
        }
        if (heard.clarity() == Clarity.LOCKED) {
            return false;
        }
        Echo echo = sighting.match().echo();
        if (echo == Echo.PERHAPS) {
            var unused = watchers.show(sighting, doubtsOn(sighting));
        }
        if (echo != Echo.NONE) {
            return sighting.match().nearer() && judgeInPlaceOfCopy(sighting);
        }
        if (heard.authentic() && sighting.sender().episode() == 0) {
            keySeparation.authenticated(heard.key(), sighting);
        }
        FrameFindings findings = new FrameFindings(evidence, sighting, requirement -> true);
        return findings.finish(watchers.show(sighting, findings), breaches);
    }

    /** The content has been judged in a copy that was heard first. How it was sent shows only now. */
    private boolean judgeInPlaceOfCopy(Sighting sighting) {
        List<String> withdrawn = breaches.withdraw(sighting);
        FrameFindings findings =
                new FrameFindings(evidence, sighting, id -> withdrawn.contains(id) || sighting.mayDifferInCopies(id));
        Output.Transmission sent = new Output.Transmission(sighting.millis(), sighting.frame());
        return findings.finish(sighting.eavesdropper().watcher().overheard(sent, sighting.heard(), findings), breaches);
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

    /** Tells the listener of keys that the link layer has been seen to share since the last call. */
    void announceSharedKeys(Eavesdropper eavesdropper, LinkSecurity linkLayer, Predicate<Sender> chosen) {
        eavesdropper.separateKeysRule().ifPresent(id -> keySeparation.announce(id, linkLayer, chosen, listener));
    }

    /** After the last sighting. */
    Evidence finish(Eavesdropper eavesdropper, LinkSecurity linkLayer, FrameLedger ledger, Predicate<Sender> chosen) {
        breaches.finish();
        eavesdropper.separateKeysRule().ifPresent(id -> keySeparation.judge(linkLayer, chosen, evidence.on(id)));
        // Link-secured frames that stay shut may hide the very messages that the link layer should leave alone.
        for (String id : evidence.requirements()) {
            if (eavesdropper.needsLinkLayer(id)) {
                evidence.on(id).doubtful().addAll(ledger.of(Omission.LINK_SECURED));
                evidence.on(id).doubtful().addAll(ledger.of(Omission.NO_LINK_MIC));
            }
        }
        return evidence;
    }

    List<String> notices() {
        return watchers.forgotten() == 0
                ? List.of()
                : List.of("memory ran short, so a sender's earlier frames were forgotten " + watchers.forgotten()
                        + " times and a repeat may have been missed; give Java a larger heap");
    }
}
