package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Judges one AMP device. Where all that it has heard since its start is known, every rule applies. On a bare rig and
 * in a capture, frames may be lost and the device has a past, so only what single frames show is judged.
 */
public final class AmpModel implements Watcher {
    private final Profile profile;
    private final WireFormat format;
    private final boolean seesAll;
    private final Map<Integer, Input.Link> links = new TreeMap<>();
    private @Nullable Boot boot;

    /** The last input, until the next call shows that the device did not decline it. */
    private @Nullable Input undecided;

    private long undecidedAt;
    private List<NodeModel> beforeRestart = List.of();

    /** The model of one start of the stack. A soft gateway has two nodes. */
    private static final class Boot {
        final Clock clock;
        final CopyRules copies;
        final List<NodeModel> nodes = new ArrayList<>();

        /** The device was given what no lawful neighbour sends, and there is no telling what it made of it. */
        boolean misled;

        long judgedAt = Clock.LONG_AGO;

        Boot(Profile profile) {
            clock = new Clock(profile);
            copies = new CopyRules(clock);
        }

        void mislead() {
            misled = true;
            nodes.forEach(model -> model.node.lost = true);
        }
    }

    public AmpModel(Profile profile) {
        this.profile = profile;
        this.format = Terms.wireFormat(profile.settings().fields());
        this.seesAll = profile.can(Controls.CONFIGURE);
    }

    /** What a walk or a step may ask about the device, or about the first node of a soft gateway. */
    public DeviceView view() {
        Boot running = at(undecidedAt);
        return new DeviceView(running == null || running.nodes.isEmpty() ? null : running.nodes.get(0));
    }

    static boolean isSet(Fields fields, String flag) {
        return fields.find(flag).orElse("").equals("1");
    }

    @Override
    public void applied(long time, Input input) {
        at(time);
        undecided = input;
        undecidedAt = time;
    }

    @Override
    public void declined(long time, Input input) {
        undecided = null;
        if (input instanceof Input.Receive && boot != null) {
            boot.mislead();
        }
    }

    private void apply(long time, Input input) {
        Boot running = boot;
        try {
            if (input instanceof Input.Start start && running == null) {
                start(time, start.configuration());
            } else if (input instanceof Input.Link change) {
                link(change, running);
            } else if (input instanceof Input.Action action && running != null) {
                running.nodes.stream()
                        .limit(action.name().equals(Agent.SHUTDOWN) ? 2 : 1)
                        .forEach(node -> node.act(action));
            } else if (input instanceof Input.Reset || input instanceof Input.Reboot) {
                beforeRestart = input instanceof Input.Reboot && running != null ? running.nodes : List.of();
                links.clear();
                boot = null;
            }
        } catch (BadFieldException e) {
            Objects.requireNonNull(boot).mislead();
        }
    }

    private void start(long time, Fields configuration) {
        Boot started = new Boot(profile);
        boot = started;
        started.clock.now = time;
        if (!seesAll) {
            return;
        }
        boolean soft = isSet(configuration, Agent.SOFT_GATEWAY);
        Optional<Pool> initial = Agent.initialPool(configuration);
        for (int index = 0; index < (soft ? 2 : 1); index++) {
            started.nodes.add(new NodeModel(profile, started.clock, started.copies, !soft));
        }
        if (initial.filter(pool -> soft || !pool.isAssignable()).isPresent()
                || (soft && !profile.has(Terms.SOFT_GATEWAY))) {
            started.mislead();
            return;
        }
        for (NodeModel node : started.nodes) {
            beforeRestart.forEach(node::follow);
            node.start(
                    links.values().stream()
                            .filter(link -> node.equals(nodeOn(link.link(), started)))
                            .toList(),
                    initial);
        }
        beforeRestart = List.of();
    }

    private void link(Input.Link change, @Nullable Boot running) {
        if (change.up()) {
            links.putIfAbsent(change.link(), change);
        }
        NodeModel node = running == null ? null : nodeOn(change.link(), running);
        if (node != null) {
            node.link(change);
        }
        if (!change.up()) {
            links.remove(change.link());
        }
    }

    private @Nullable NodeModel nodeOn(int link, Boot running) {
        if (running.nodes.size() < 2) {
            return running.nodes.isEmpty() ? null : running.nodes.get(0);
        }
        return running.nodes.get(hasOption(link, Agent.NODE) ? 1 : 0);
    }

    private boolean hasOption(int link, String option) {
        Input.Link raised = links.get(link);
        return raised != null && isSet(raised.options(), option);
    }

    /** Brings the model up to a time. */
    private @Nullable Boot at(long time) {
        Input input = undecided;
        undecided = null;
        if (input != null) {
            apply(undecidedAt, input);
        }
        if (boot != null) {
            boot.clock.now = Math.max(boot.clock.now, time);
        }
        return boot;
    }

    @Override
    public Supplier<Description> received(long time, Frame frame) {
        Boot running = at(time);
        if (running != null) {
            try {
                received(running, frame.link(), format.parse(frame.data()));
            } catch (MalformedException e) {
                running.mislead();
            }
        }
        return () -> MessageFields.describe(format, frame.data());
    }

    private void received(Boot running, int link, WireFormat.Parsed parsed) {
        Message message = parsed.message();

        boolean padded = !parsed.padding().isEmpty();
        boolean givesPools = message.is(POOL_ASSIGNED)
                || (message.is(POOL_ADVERTISEMENT) && !message.pools().isEmpty());
        if ((padded && !parsed.isPaddedWithZeros())
                || (givesPools && AddressSet.assignable(message.pools()).isEmpty())) {
            running.mislead();
        }
        NodeModel node = nodeOn(link, running);
        if (message instanceof Forwardable forwardable) {
            RoutedMessage transit = running.copies.received(forwardable, link, padded);
            if (node != null) {
                node.received(transit);
            }
        } else if (node != null) {
            node.received(link, message, padded);
        }
    }

    @Override
    public Supplier<Description> sent(Output.Transmission transmission, Findings findings) {
        Frame frame = transmission.frame();
        Boot running = at(transmission.time());
        OutputReport judgement = new OutputReport(findings, () -> MessageFields.line(format, frame.data()));
        // What a frame is for cannot be told if its layout or header is wrong, so the other rules then rest.
        OutputReport form = running == null
                ? judgement
                : new OutputReport(new BreachListener(findings, running::mislead), judgement.got());
        FrameRules.layout(format, frame.data(), form, judgement).ifPresent(message -> {
            boolean trusted = running == null || !running.misled;
            if (running == null || !running.copies.isForbiddenCopy(message, form)) {
                FrameRules.header(message, form);
            }
            FrameRules.capabilities(message, findings);
            if (trusted) {
                FrameRules.pools(message, form);
            }
            if (hasOption(frame.link(), Agent.GATEWAY)
                    && profile.has(Terms.GATEWAY)
                    && (running == null || !isJustRaised(running, frame.link()))) {
                FrameRules.gateway(message, form);
            }
            if (running != null && !running.misled) {
                sent(running, frame.link(), message, judgement);
            }
        });
        return () -> MessageFields.describe(format, frame.data());
    }

    /** Whether a frame on the link may stem from before it went down and came back in another role. */
    private boolean isJustRaised(Boot running, int link) {
        NodeModel node = nodeOn(link, running);
        Neighbour neighbour = node == null ? null : node.node.neighbours.get(link);
        return node != null
                && (neighbour == null
                        || !neighbour.gateway
                        || (node.node.lost && !running.clock.isSettled(neighbour.raisedAt)));
    }

    private void sent(Boot running, int link, Message message, OutputReport judgement) {
        NodeModel node = nodeOn(link, running);
        if (!(message instanceof Forwardable routed)) {
            if (node != null) {
                node.sent(link, message, judgement);
            }
            return;
        }
        boolean soft = running.nodes.size() == 2;
        // Only its data tells a copy from a message of the device's own, or from one that the model has not seen.
        boolean followed = node != null;
        boolean mayBeOwn = false;
        for (NodeModel any : running.nodes) {
            followed &= !any.node.lost;
            mayBeOwn |= any.node.own.mayBe(routed.source());
        }
        boolean traceable = followed
                ? !mayBeOwn || (!soft && routed.hopCount() > 0)
                : routed.payload().length() >= 4;
        // Two nodes that only flood may pass a message to and fro.
        traceable &= !soft || profile.has(Terms.ROUTING);
        boolean copy = traceable
                && running.copies.sent(
                        routed,
                        link,
                        arrival -> soft && hasOption(arrival, Agent.NODE) != hasOption(link, Agent.NODE) ? 2 : 1,
                        judgement);
        if (node != null) {
            node.sent(link, routed, copy, judgement);
        }
    }

    @Override
    public void reported(Output.Event event, Findings findings) {
        Boot running = at(event.time());
        if (isSet(event.fields(), Agent.NODE) && running != null && running.nodes.size() == 2) {
            findings.used(Terms.SOFT_GATEWAY);
        }
        if (running == null || running.nodes.isEmpty()) {
            return;
        }
        try {
            running.nodes
                    .get(0)
                    .reported(
                            event,
                            new OutputReport(
                                    findings,
                                    () -> "the event '" + event.name() + "' with "
                                            + event.fields().without(Agent.DATA)));
        } catch (BadFieldException e) {
            // An event that cannot be read counts as none.
        }
    }

    @Override
    public void timePassed(long now, Findings findings) {
        Boot running = at(now);
        if (running != null && now > running.judgedAt) {
            running.judgedAt = now;
            for (NodeModel node : running.nodes) {
                node.timePassed(findings);
            }
        }
    }

    @Override
    public long lastDeadline() {
        Boot running = at(undecidedAt);
        return running == null
                ? Long.MIN_VALUE
                : running.nodes.stream()
                        .mapToLong(NodeModel::lastDeadline)
                        .max()
                        .orElse(Long.MIN_VALUE);
    }
}
