package dev.meshcert.amp.watch;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Watcher;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Judges every frame of one AMP device. */
public final class AmpWatcher implements Watcher {
    private final WireFormat format;
    private final boolean seesAllSinceStart;
    private final Set<Integer> gateways = new HashSet<>();
    private @Nullable HistoryRules history;

    /** On a bare rig a start is only nominal, and the device may have a past that the suite has not seen. */
    public AmpWatcher(WireFormat format, boolean seesAllSinceStart) {
        this.format = format;
        this.seesAllSinceStart = seesAllSinceStart;
    }

    @Override
    public void applied(long time, Input input) {
        if (input instanceof Input.Start start) {
            if (seesAllSinceStart && history == null) {
                history = new HistoryRules(start.configuration());
            }
        } else if (input instanceof Input.Link change) {
            if (change.up() && change.options().find(Agent.GATEWAY).orElse("").equals("1")) {
                gateways.add(change.link());
            } else {
                gateways.remove(change.link());
            }
        } else if (input instanceof Input.Reset || input instanceof Input.Reboot) {
            gateways.clear();
            history = null;
        }
    }

    @Override
    public Supplier<Description> received(long time, Frame frame) {
        if (history != null) {
            format.read(frame.data()).ifPresentOrElse(history::received, history::receivedUnreadable);
        }
        return () -> MessageFields.describe(format, frame.data());
    }

    @Override
    public Supplier<Description> sent(Output.Transmission transmission, Findings findings) {
        Frame frame = transmission.frame();
        Judgement judgement = new Judgement(findings, () -> MessageFields.line(format, frame.data()));
        FrameRules.layout(format, frame.data(), judgement).ifPresent(message -> {
            judge(frame.link(), message, judgement);
            noteCapabilities(message, findings);
        });
        return () -> MessageFields.describe(format, frame.data());
    }

    private static void noteCapabilities(Message message, Findings findings) {
        if (message.is(MessageType.BIN_CAPACITY_REQUEST)) {
            findings.used(Terms.REBALANCING);
        }
        // The source of a forwardable message may be another node.
        if (!message.type().isForwardable() && message.source().isTemporary()) {
            findings.used(Terms.TEMPORARY_ADDRESS);
        }
    }

    private void judge(int link, Message message, Judgement judgement) {
        FrameRules.header(message, judgement);
        if (history == null || !history.wasGivenBadPools()) {
            FrameRules.pools(message, judgement);
        }
        if (history != null) {
            history.sent(link, message, judgement);
        }
        if (gateways.contains(link)) {
            judgement.require(!message.type().isAddressing(), "AMP-2.6-2", "no addressing message on a gateway link");
            // A GOODBYE may cost the node its address before it has answered.
            judgement.require(
                    !message.source().isUnspecified() || message.is(MessageType.GOODBYE_ACK),
                    "AMP-2.6-3",
                    "nothing from :: on a gateway link");
        }
    }
}
