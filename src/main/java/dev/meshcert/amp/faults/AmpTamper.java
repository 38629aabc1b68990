package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.tamper.MessageFormat;
import dev.meshcert.tamper.Tamper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@link Tamper} that remembers what a fault may want to know: the node's links, addresses and latest messages. */
public class AmpTamper extends Tamper<Message> {
    private record Passage(int link, MessageType type) {}

    private record Codec(WireFormat wire) implements MessageFormat<Message> {
        @Override
        public Optional<Message> decode(Frame frame) {
            return wire.read(frame.data());
        }

        @Override
        public Frame encode(int link, Message message) {
            return new Frame(link, wire.encode(message));
        }
    }

    private final Map<Integer, Fields> links = new TreeMap<>();
    private final Map<Passage, Message> heard = new HashMap<>();
    private final Map<Passage, Message> said = new HashMap<>();
    private final Set<Address> past = new HashSet<>();
    private final List<Intercepted> reactions = new ArrayList<>();
    private @Nullable Intercepted inHand;
    private Address own = UNSPECIFIED;
    private final Map<Integer, List<Pool>> lostLinks = new HashMap<>();
    private boolean mute;
    private int assignments;

    /** Links and addresses are noted on both sides of the tamper, whatever it then makes of them. */
    public final Stack around(Platform board, WireFormat wire, Function<Platform, Stack> boot) {
        Stack tampered = around(
                board,
                new Codec(wire),
                inner -> boot.apply(new ForwardingPlatform(inner) {
                    @Override
                    public void report(String event, Fields fields) {
                        if (event.equals(Agent.ADDRESS) && !fields.has(Agent.NODE)) {
                            past.add(own);
                            own = Agent.address(fields, Agent.VALUE);
                        }
                        super.report(event, fields);
                    }
                }));
        return new ForwardingStack(tampered) {
            @Override
            public void link(Input.Link change) {
                if (!change.up()) {
                    Optional<Message> offer = heard(change.link(), HELLO)
                            .filter(Message::isRequest)
                            .flatMap(request -> said(change.link(), POOL_ADVERTISEMENT));
                    lostLinks.put(change.link(), offer.map(Message::pools).orElse(List.of()));
                }
                links.compute(change.link(), (link, old) -> change.up() ? change.options() : null);
                super.link(change);
            }
        };
    }

    /** A well-formed message on its way to the stack. */
    protected void in(int link, Message message) {
        feed(link, message);
    }

    /** A well-formed message on its way from the stack. */
    protected void out(int link, Message message) {
        emit(link, message);
    }

    @Override
    protected final void receiving(Frame frame, Message message) {
        in(frame.link(), message);
    }

    @Override
    protected final void sending(Frame frame, Message message) {
        if (!mute) {
            out(frame.link(), message);
        }
    }

    @Override
    public final void feed(int link, Message message) {
        heard.put(new Passage(link, message.type()), message);
        assignments += message.is(POOL_ASSIGNED) ? 1 : 0;
        reactions.clear();
        inHand = new Intercepted(this, link, message);
        super.feed(link, message);
        inHand = null;
    }

    @Override
    public final void emit(int link, Message message) {
        said.put(new Passage(link, message.type()), message);
        assignments += message.is(POOL_ASSIGNED) ? 1 : 0;
        if (inHand != null) {
            reactions.add(new Intercepted(this, link, message));
        }
        int least = (int) links.getOrDefault(link, Fields.NONE).number(Agent.MIN_FRAME, 0);
        board().transmit(new Frame(link, WireFormat.padded(wire().encode(message), least)));
    }

    /** The message that the stack is dealing with. */
    final Optional<Intercepted> inHand() {
        return Optional.ofNullable(inHand);
    }

    final boolean isHandling(Predicate<Intercepted> test) {
        return inHand != null && test.test(inHand);
    }

    /** What the device sent while the stack dealt with its last message. */
    final List<Intercepted> reactions() {
        return List.copyOf(reactions);
    }

    final boolean isPadded(Frame frame) {
        return wire().read(frame.data())
                .map(wire()::encode)
                .filter(bare -> bare.length() < frame.data().length())
                .isPresent();
    }

    static Message assignmentOf(Message offer) {
        return new PoolList(POOL_ASSIGNED, offer.source(), offer.destination(), offer.pools());
    }

    /** Makes a stack that is asking take an assignment, as if that had been the only offer. */
    final void forceAssignment(int link, Message assignment) {
        quietly(() -> {
            stack().link(new Input.Link(link, true, Fields.NONE));
            feed(link, new PoolList(POOL_ADVERTISEMENT, assignment.source(), UNSPECIFIED, assignment.pools()));
            linksBut(link)
                    .forEach(other ->
                            feed(other, new PoolList(POOL_ADVERTISEMENT, UNSPECIFIED, UNSPECIFIED, List.of())));
        });
        feed(link, assignment);
    }

    /** Makes the stack take back what it assigned over a link, as if the child had left and come back. */
    final void reclaim(int link) {
        Message given = said(link, POOL_ASSIGNED).orElse(null);
        if (given != null && links.containsKey(link) && !isGateway(link)) {
            quietly(() -> {
                stack().link(new Input.Link(link, false, Fields.NONE));
                stack().link(new Input.Link(link, true, Fields.NONE));
            });
            meet(
                    link,
                    given.destination().isValid()
                            ? given.destination()
                            : given.pools().get(0).start());
        }
    }

    /** Changes the stack's state, and drops what it sends meanwhile. */
    final void quietly(Runnable change) {
        mute = true;
        change.run();
        mute = false;
    }

    /** Makes the stack take an address for the neighbour's. */
    final void meet(int link, Address neighbour) {
        feed(link, new Signal(HELLO, neighbour, own));
    }

    /** Passes the message in hand on over one more link, if it is for another node. */
    final void alsoForward(int link) {
        inHand().filter(in -> !in.isForDevice() && links.containsKey(link) && !isGateway(link))
                .ifPresent(in -> emit(link, in.oneHopOn()));
    }

    final int assignments() {
        return assignments;
    }

    /** The links that have gone down, each with what its newcomer had been offered. */
    final Map<Integer, List<Pool>> lostLinks() {
        return lostLinks;
    }

    final boolean hasJoined() {
        return own.isAssignable();
    }

    /** Whether it had an assigned address before its present one. */
    final boolean hadJoined() {
        return had(Address::isAssignable);
    }

    final WireFormat wire() {
        return ((Codec) format()).wire();
    }

    /** The stack's present address. */
    protected final Address own() {
        return own;
    }

    /** Whether an address that the stack had before its present one fits a test. */
    final boolean had(Predicate<Address> test) {
        return past.stream().anyMatch(test);
    }

    /** The last message of a type that the stack was given on a link. */
    final Optional<Message> heard(int link, MessageType type) {
        return Optional.ofNullable(heard.get(new Passage(link, type)));
    }

    /** The last message of a type that the device sent on a link. */
    final Optional<Message> said(int link, MessageType type) {
        return Optional.ofNullable(said.get(new Passage(link, type)));
    }

    protected final List<Integer> links() {
        return List.copyOf(links.keySet());
    }

    final List<Integer> linksBut(int link) {
        return links.keySet().stream().filter(other -> other != link).toList();
    }

    protected final boolean isGateway(int link) {
        return links.getOrDefault(link, Fields.NONE).flag(Agent.GATEWAY);
    }
}
