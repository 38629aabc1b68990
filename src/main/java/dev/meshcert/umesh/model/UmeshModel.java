package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows all that crosses a uMesh device's port, and holds it to the specification. The steps and the walks ask it
 * what the device may believe.
 */
public final class UmeshModel implements Watcher {
    /** Further than any receiver can look ahead with a 2-byte tag and still call it a check. */
    public static final int WIDEST_WINDOW = 256;

    /** Each type with each function that it has. A device may drop a message with more. */
    public static final int MOST_CONSTRAINTS = 10;

    /** The most that a lawful header, counter and tag take, with every integer padded. */
    public static final int LONGEST_OVERHEAD = 18;

    /** A route as its previous hop knows it. */
    public record KnownRoute(Tid previousHop, long label) {}

    /** The rules whose state lasts from a start to the next power cycle. */
    private final class Running {
        final NodeState node;
        final IdentityRules identity;
        final AcceptanceRules acceptance;
        final DeliveryRules deliveries;
        final SendingRules sending;
        final RoutingRules routing;

        Running(Fields configuration) {
            node = new NodeState(profile, timing, keys, capacities, configuration);
            capacities.emptied();
            identity = new IdentityRules(node, draws);
            acceptance = new AcceptanceRules(node, identity, format.dissector());
            deliveries = new DeliveryRules(node, acceptance);
            sending = new SendingRules(node);
            routing = new RoutingRules(node, requestIds);
            requestIds.restarted();
        }
    }

    private final Profile profile;
    private final Timing timing;
    private final PacketCodec codec;
    private final FormatRules format;
    private final TidDraws draws;
    private final ShownLimits capacities;
    private Keys keys;
    private KeystreamRules keystream;
    private RequestIds requestIds;
    private @Nullable Running running;

    /** The last input, which counts only once it is clear that the device has not declined it. */
    private @Nullable Input undecided;

    public UmeshModel(Profile profile) {
        this.profile = profile;
        this.timing = new Timing(profile);
        this.codec = Terms.packetCodec(profile.settings().fields());
        this.format = new FormatRules(profile);
        this.draws = new TidDraws(profile);
        this.capacities = new ShownLimits(timing);
        this.keys = new Keys(codec, timing);
        this.keystream = new KeystreamRules(keys, codec);
        this.requestIds = new RequestIds(timing);
    }

    /** By how much a grace may be off: a tenth, and what the rig's clock adds. */
    public static long graceMargin(Profile profile, long grace) {
        return Math.max(1, Math.max(grace, profile.timer(Terms.TID_GRACE)) / 10) + 2 * profile.tolerance();
    }

    @Override
    public void applied(long time, Input input) {
        running();
        timing.advanceTo(time);
        undecided = input;
    }

    @Override
    public void declined(long time, Input input) {
        undecided = null;
        if (input instanceof Input.Receive) {
            running = null;
        }
    }

    /** Null while the device is stopped. */
    private @Nullable Running running() {
        Input input = undecided;
        undecided = null;
        try {
            if (input instanceof Input.Reset) {
                running = null;
                keys = new Keys(codec, timing);
                keystream = new KeystreamRules(keys, codec);
                requestIds = new RequestIds(timing);
            } else if (input instanceof Input.Reboot) {
                running = null;
                keys.all().forEach(InstalledKey::unsettle);
            } else if (input instanceof Input.Start start) {
                running = new Running(start.configuration());
            } else if (input instanceof Input.Action action && running != null) {
                follow(running, action.name(), action.fields());
            }
        } catch (BadFieldException e) {
            // There is no telling what a device has made of it.
            running = null;
        }
        return running;
    }

    private void follow(Running rules, String action, Fields fields) {
        NodeState node = rules.node;
        switch (action) {
            case Actions.SEND -> rules.sending.ordered(fields);
            case Actions.DISCOVER -> format.given(Formats.address(fields));
            case Actions.INSTALL_KEY -> {
                KeySlot slot = Formats.keySlot(fields);
                Optional.ofNullable(slot.neighbour()).ifPresent(node.neighbours::meet);
                long evictions = keys.evictions();
                boolean replaces = keys.find(slot) != null;
                keys.install(slot, Formats.key(fields));
                // What waits to be opened or sealed may have lost its key.
                node.duties.waiveIf(any -> replaces || keys.evictions() != evictions);
            }
            case Actions.SET_COUNTER ->
                Optional.ofNullable(keys.find(KeySlot.outgoing(Formats.destination(fields))))
                        .ifPresent(key -> {
                            key.skipTo(Formats.integer(fields, Field.COUNTER));
                            node.duties.waiveIf(any -> true);
                        });
            case Actions.NEIGHBOUR_LOST -> {
                Tid tid = Formats.tid(fields, Field.TID);
                node.duties.waiveIf(any -> true);
                keys.lose(tid);
                node.neighbours.find(tid).lose();
                rules.routing.neighbourChanged();
            }
            case Actions.NEIGHBOUR_RENAMED -> {
                Tid from = Formats.tid(fields, Field.TID);
                Tid to = Formats.tid(fields, Field.TO);
                node.duties.waiveIf(any -> true);
                keys.rename(from, to);
                node.neighbours.rename(from, to);
                rules.routing.neighbourChanged();
            }
            default -> {}
        }
        rules.routing.acted(action, fields);
    }

    @Override
    public Dissection received(long time, Frame frame) {
        Running rules = running();
        timing.advanceTo(time);
        if (rules == null) {
            return format.received(time, frame);
        }
        Arrival arrival = rules.acceptance.judge(frame.data());
        if (arrival.dissection.message() instanceof Request request) {
            format.given(request.address());
        }
        if (rules.node.hasAgent) {
            rules.deliveries.arrived(arrival);
        }
        rules.routing.arrived(arrival);
        return arrival.dissection.frame().length() == frame.data().length()
                ? arrival.dissection
                : format.received(time, frame);
    }

    @Override
    public Dissection sent(Output.Transmission transmission, Findings findings) {
        Running rules = running();
        timing.advanceTo(transmission.time());
        Bytes frame = transmission.frame().data();
        Dissection dissection = format.dissector().dissect(frame);
        SealedPacket sealed = dissection.sealed();
        if (sealed != null && sealed.header().mode().keyed()) {
            Packet packet = keystream.open(
                    frame,
                    sealed,
                    opened -> rules != null && rules.sending.wasOrdered(opened),
                    opened -> format.dissector().opened(frame, sealed, opened).message() != null,
                    findings);
            dissection = packet == null ? dissection : format.dissector().opened(frame, sealed, packet);
        }
        format.judge(dissection, findings);
        if (rules != null && sealed != null) {
            rules.identity.sent(sealed.header(), findings);
            rules.sending.sent(dissection, sealed, findings);
            rules.routing.sent(dissection, sealed.header(), findings);
        } else if (rules != null && rules.node.hasAgent) {
            // It may have been meant for any duty, and has broken a rule of its own.
            rules.routing.goBlind();
            rules.node.duties.waiveIf(any -> true);
        }
        return dissection;
    }

    @Override
    public void reported(Output.Event event, Findings findings) {
        Running rules = running();
        timing.advanceTo(event.time());
        if (rules == null) {
            return;
        }
        try {
            switch (event.name()) {
                case Events.TID -> rules.identity.drew(Formats.tid(event.fields(), Field.TID), findings);
                case Events.DELIVER -> rules.deliveries.delivered(event.fields(), findings);
                default -> rules.routing.reported(event, findings);
            }
        } catch (BadFieldException e) {
            // That is the agent's mistake, which the steps name. What it stood for is unknown.
            running = null;
        }
    }

    @Override
    public void timePassed(long now, Findings findings) {
        Running rules = running();
        timing.advanceTo(now);
        if (rules != null) {
            rules.node.duties.judge(findings);
            rules.identity.timePassed(findings);
            rules.routing.timePassed(findings);
        }
    }

    @Override
    public long lastDeadline() {
        Running rules = running();
        return rules == null ? Long.MIN_VALUE : rules.node.duties.lastDeadline();
    }

    /** The key that the rig has installed in a slot, if any. */
    public Optional<InstalledKey> key(KeySlot slot) {
        running();
        return Optional.ofNullable(keys.find(slot));
    }

    /** The TIDs that the device has reported since its start, the oldest first. */
    public List<Tid> tids() {
        Running rules = running();
        return rules == null ? List.of() : rules.identity.tids();
    }

    /** When it reported the last of them. */
    public long lastDraw() {
        Running rules = running();
        return rules == null ? timing.now() : rules.identity.changed();
    }

    /** How many stimuli the device may still be working on. */
    public int backlog() {
        Running rules = running();
        return rules == null ? 0 : rules.node.duties.backlog();
    }

    /** Whether one more stimulus would be the last that a device need have in hand. */
    public boolean isBusy() {
        return backlog() >= Duties.QUEUE - 1;
    }

    /** Whether it surely has room for another request, so that it has no excuse for dropping one. */
    public boolean hasRoomForRequest() {
        Running rules = running();
        return rules == null || rules.routing.table.hasRoom();
    }

    public boolean hasRoomForRoute() {
        Running rules = running();
        return rules == null || rules.routing.routeTable.hasRoom();
    }

    /** How many searches of its own may be open. */
    public int openSearches() {
        Running rules = running();
        return rules == null ? 0 : rules.routing.searches.open().size();
    }

    /** The latest request of its own for an address. */
    public Optional<Request> latestAttempt(Bytes address) {
        Running rules = running();
        return rules == null ? Optional.empty() : rules.routing.searches.latestAttempt(address);
    }

    /** The latest route that a request has given, even if it has ended. */
    public Optional<KnownRoute> routeOf(long requestId) {
        return Optional.ofNullable(running())
                .map(rules -> rules.routing.routeTable.latestOf(requestId))
                .map(route -> new KnownRoute(route.previous.tid(), route.label));
    }

    /** Whether the device surely knows the quality of the link to a neighbour. */
    public boolean knowsLinkTo(Tid tid) {
        Running rules = running();
        return rules != null && rules.node.neighbours.find(tid).link() != null;
    }
}
