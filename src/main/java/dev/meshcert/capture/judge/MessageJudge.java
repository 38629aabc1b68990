package dev.meshcert.capture.judge;

import dev.meshcert.capture.decode.FrameLedger;
import dev.meshcert.capture.decode.LinkSecurity;
import dev.meshcert.capture.decode.OmissionCause;
import dev.meshcert.capture.select.CapturedMessage;
import dev.meshcert.capture.select.DuplicateDetector.Repeat;
import dev.meshcert.capture.select.Sender;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import java.util.List;
import java.util.function.Predicate;

/** Shows each message once to its sender's watcher, and gathers the evidence. */
public final class MessageJudge {
    private final Evidence evidence = new Evidence();
    private final KeySeparationRule keySeparation = new KeySeparationRule();
    private final SenderWatchers watchers =
            new SenderWatchers(Runtime.getRuntime().maxMemory() / 2);
    private final BreachListener listener;
    private final BreachRecorder breaches;

    public MessageJudge(BreachListener listener) {
        this.listener = listener;
        breaches = new BreachRecorder(evidence, watchers, listener);
    }

    /** Returns whether the frame broke a rule. */
    public boolean judge(CapturedMessage captured) {
        Overheard heard = captured.heard();
        if (!heard.inDoubt().isEmpty()) {
            doubt(heard.inDoubt(), captured);
            captured.eavesdropper().valueBehind(heard.inDoubt()).ifPresent(evidence::question);
        }
        if (heard.clarity() != Clarity.DECODED) {
            captured.eavesdropper().suspects(captured.frame(), heard).forEach(id -> doubt(id, captured));
        }
        if (heard.clarity() == Clarity.LOCKED) {
            return false;
        }
        Repeat repeat = captured.match().repeat();
        if (repeat == Repeat.PERHAPS) {
            var unused = watchers.show(captured, doubtsOn(captured));
        }
        if (repeat != Repeat.NONE) {
            return captured.match().nearer() && judgeInPlaceOfCopy(captured);
        }
        if (heard.authentic() && captured.sender().episode() == 0) {
            keySeparation.authenticated(heard.key(), captured);
        }
        FrameFindings findings = new FrameFindings(evidence, captured, requirement -> true);
        return findings.finish(watchers.show(captured, findings), breaches);
    }

    /** The content has been judged in a copy that was heard first. How it was sent shows only now. */
    private boolean judgeInPlaceOfCopy(CapturedMessage captured) {
        List<String> withdrawn = breaches.withdraw(captured);
        FrameFindings findings =
                new FrameFindings(evidence, captured, id -> withdrawn.contains(id) || captured.mayDifferInCopies(id));
        Output.Transmission sent = new Output.Transmission(captured.millis(), captured.frame());
        return findings.finish(captured.eavesdropper().watcher().overheard(sent, captured.heard(), findings), breaches);
    }

    private void doubt(String requirement, CapturedMessage captured) {
        evidence.on(requirement).doubtful().add(captured.number());
    }

    /** What a frame would break if its sender had sent it again is neither blamed nor passed. */
    private Findings doubtsOn(CapturedMessage captured) {
        return new Findings() {
            @Override
            public void held(String requirement) {}

            @Override
            public void broken(String requirement, String expected, String got) {
                doubt(requirement, captured);
            }
        };
    }

    /** Tells the listener of keys that the link layer has been seen to share since the last call. */
    public void announceSharedKeys(Eavesdropper eavesdropper, LinkSecurity linkLayer, Predicate<Sender> chosen) {
        eavesdropper.separateKeysRule().ifPresent(id -> keySeparation.announce(id, linkLayer, chosen, listener));
    }

    /** After the last message. */
    public Evidence finish(
            Eavesdropper eavesdropper, LinkSecurity linkLayer, FrameLedger ledger, Predicate<Sender> chosen) {
        breaches.finish();
        eavesdropper.separateKeysRule().ifPresent(id -> keySeparation.judge(linkLayer, chosen, evidence.on(id)));
        // Link-secured frames that stay shut may hide the very messages that the link layer should leave alone.
        for (String id : evidence.requirements()) {
            if (eavesdropper.needsLinkLayer(id)) {
                evidence.on(id).doubtful().addAll(ledger.of(OmissionCause.LINK_SECURED));
                evidence.on(id).doubtful().addAll(ledger.of(OmissionCause.NO_LINK_MIC));
            }
        }
        return evidence;
    }

    public List<String> notices() {
        return watchers.forgotten() == 0
                ? List.of()
                : List.of("memory ran short, so a sender's earlier frames were forgotten " + watchers.forgotten()
                        + " times and a repeat may have been missed; give Java a larger heap");
    }
}
