package dev.meshcert.capture.judge;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.decode.FrameNumbers;
import dev.meshcert.capture.decode.LinkSecurity;
import dev.meshcert.capture.select.CapturedMessage;
import dev.meshcert.capture.select.Sender;
import dev.meshcert.results.Mismatch;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Judges, once the whole capture is read, whether the link layer uses a key that also secures the protocol. */
final class KeySeparationRule {
    private static final int MAX_SPEAKERS = 50_000;

    /** Damage also keeps a key from opening a frame, so one such frame does not show another key. */
    private static final int LEAST_SHUT_FRAMES = 2;

    private final Map<Bytes, Long> firstFrameByKey = new HashMap<>();
    private final Set<Long> speakers = new HashSet<>();
    private final Set<LinkSecurity.Use> announced = new HashSet<>();

    /** A key has authenticated one of the protocol's messages. */
    void authenticated(Bytes key, CapturedMessage captured) {
        if (!firstFrameByKey.containsKey(key)) {
            firstFrameByKey.put(key, captured.number());
        }
        if (speakers.size() < MAX_SPEAKERS) {
            speakers.add(captured.sender().eui64());
        }
    }

    void judge(LinkSecurity linkLayer, Predicate<Sender> chosen, Evidence.OnRule rule) {
        rule.doubtful().addAll(linkLayer.untried());
        linkLayer.uses().forEach((use, frames) -> {
            Sender sender = Sender.node(0, Ipv6Address.linkLocal(use.eui64()));
            Long message = firstFrameByKey.get(use.key());
            if (!chosen.test(sender)) {
                return;
            }
            if (message != null) {
                blame(sender.toString(), message, frames, rule);
            } else if (speakers.contains(use.eui64())
                    && (!use.key().isEmpty() || frames.count() >= LEAST_SHUT_FRAMES)) {
                rule.held().addAll(frames);
            }
        });
    }

    /** Tells each station's use of a shared key once, as soon as it shows. */
    void announce(String requirement, LinkSecurity linkLayer, Predicate<Sender> chosen, BreachListener listener) {
        linkLayer.uses().forEach((use, frames) -> {
            Sender sender = Sender.node(0, Ipv6Address.linkLocal(use.eui64()));
            Long message = firstFrameByKey.get(use.key());
            if (message != null && announced.add(use) && chosen.test(sender)) {
                listener.broken(requirement, sender, frames.first(), mismatch(message), true);
            }
        });
    }

    private static void blame(String sender, long message, FrameNumbers frames, Evidence.OnRule rule) {
        rule.offenceOf(sender)
                .orElseGet(() -> rule.add(sender, mismatch(message), List.of()))
                .frames()
                .addAll(frames);
    }

    private static Mismatch mismatch(long message) {
        return new Mismatch(
                "a link-layer key of its own", "link-layer security under the key of the message in frame " + message);
    }
}
