package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Findings;
import dev.meshcert.text.Durations;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Section 9: what a link message tells of its sender, and that Advertisements keep coming. */
final class Application802154Rules {
    private static final int RECEIVER_ON_WHEN_IDLE = 0x08;

    private final Declarations declared;
    private final DeviceState device;

    /** A neighbour that the last Advertisement gave a link. A device with none may fall silent. */
    private @Nullable Neighbour listener;

    private long advertisedAt;

    Application802154Rules(Declarations declared, DeviceState device) {
        this.declared = declared;
        this.device = device;
    }

    /** Judges a Link Request, or an accept of one. */
    void described(long time, Message message, Findings findings) {
        // A device that is still starting may have no short address yet.
        if (device.isStarting(time)) {
            return;
        }
        Optional<String> lacking = lackingIn(message);
        if (lacking.isEmpty()) {
            findings.held(Rules.DESCRIBES_LINK);
        } else {
            findings.broken(
                    Rules.DESCRIBES_LINK,
                    message.title() + " with " + lacking.get(),
                    "the TLV types " + message.tlvs().stream().map(Tlv::type).toList());
        }
    }

    private Optional<String> lackingIn(Message message) {
        Bytes mode = message.find(Tlv.MODE).orElse(Bytes.EMPTY);
        if (mode.length() != 1) {
            return Optional.of("a Mode of one capability byte");
        }
        if ((mode.at(0) & RECEIVER_ON_WHEN_IDLE) == 0 && !message.has(Tlv.TIMEOUT)) {
            return Optional.of("a Timeout, since its receiver is off when idle");
        }
        if (declared.has(Names.SHORT_ADDRESS) && !message.has(Tlv::isShortAddress)) {
            return Optional.of("a Source Address of 2 bytes");
        }
        if (message.accepts() && declared.has(Names.LINK_SECURITY) && !message.has(Tlv.LINK_FRAME_COUNTER)) {
            return Optional.of("a Link-layer Frame Counter");
        }
        if (message.has(Tlv.CHALLENGE) == message.is(Command.LINK_ACCEPT)) {
            return Optional.of(
                    message.is(Command.LINK_ACCEPT)
                            ? "no Challenge, which needs Link Accept and Request"
                            : "a Challenge");
        }
        return Optional.empty();
    }

    void advertised(long time, LinkQuality list, Findings findings) {
        if (listener != null) {
            findings.held(Rules.ADVERTISES);
        }
        advertisedAt = time;
        listener = null;
        for (int i = 0;
                listener == null
                        && declared.reliable
                        && declared.advertisementInterval > 0
                        && i < list.entries().size();
                i++) {
            LinkQuality.Entry entry = list.entries().get(i);
            listener = entry.incoming() ? device.neighbours().listedAs(entry.address()) : null;
        }
    }

    /** A restart, or a new key, channel or PAN, may start the interval again. */
    void waive() {
        listener = null;
    }

    void timePassed(long now, Findings findings) {
        Neighbour waiting = listener;
        long due = advertisedAt + declared.advertisementInterval + declared.lag;
        if (waiting == null || now <= due) {
            return;
        }
        listener = null;
        device.neighbours().update(waiting, due);
        if (waiting.isLinked() && device.isReady(now)) {
            findings.broken(
                    Rules.ADVERTISES,
                    "an Advertisement within " + Durations.format(declared.advertisementInterval) + " of the last",
                    "none");
        }
    }
}
