package dev.meshcert.amp.faults;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** A reference stack with {@link Hooks} between it and its board, and the means that those hooks act by. */
final class Tamper implements Stack {
    final Platform board;
    final WireFormat format;
    final Timers timers;
    final Stack stack;

    private final Hooks hooks;
    private final Map<Integer, Fields> links = new TreeMap<>();
    private final Map<Passage, Message> heard = new HashMap<>();
    private final Map<Passage, Message> said = new HashMap<>();
    private final List<Address> past = new ArrayList<>();
    private Address own = Address.UNSPECIFIED;

    private record Passage(int link, MessageType type) {}

    Tamper(Platform board, WireFormat format, Hooks hooks, Function<Platform, Stack> boot) {
        this.board = board;
        this.format = format;
        this.timers = new Timers(board);
        this.hooks = hooks;
        this.stack = boot.apply(new ForwardingPlatform(board) {
            @Override
            public void transmit(Frame frame) {
                hooks.transmitting(Tamper.this, frame);
            }

            @Override
            public void report(String event, Fields fields) {
                if (event.equals(Agent.ADDRESS) && !fields.has(Agent.NODE)) {
                    past.add(own);
                    own = Agent.address(fields, Agent.VALUE);
                }
                hooks.reporting(Tamper.this, event, fields);
            }
        });
    }

    /** The stack's present address. */
    Address own() {
        return own;
    }

    /** Whether an address that the stack had before its present one fits a test. */
    boolean had(Predicate<Address> test) {
        return past.stream().anyMatch(test);
    }

    /** The last message of a type that the stack was given on a link. */
    Optional<Message> heard(int link, MessageType type) {
        return Optional.ofNullable(heard.get(new Passage(link, type)));
    }

    /** Whether the last message of some type on a link came from an address. */
    boolean hasHeardFrom(int link, Address source) {
        return Arrays.stream(MessageType.values())
                .flatMap(type -> heard(link, type).stream())
                .anyMatch(message -> message.source().equals(source));
    }

    /** The last message of a type that the device sent on a link. */
    Optional<Message> said(int link, MessageType type) {
        return Optional.ofNullable(said.get(new Passage(link, type)));
    }

    List<Integer> links() {
        return List.copyOf(links.keySet());
    }

    List<Integer> linksBut(int link) {
        return links.keySet().stream().filter(other -> other != link).toList();
    }

    boolean isGateway(int link) {
        return links.getOrDefault(link, Fields.NONE).flag(Agent.GATEWAY);
    }

    /** Gives the stack a message. */
    void feed(int link, Message message) {
        heard.put(new Passage(link, message.type()), message);
        stack.receive(new Frame(link, format.encode(message)));
    }

    /** Sends a message from the device. */
    void emit(int link, Message message) {
        said.put(new Passage(link, message.type()), message);
        Bytes data = format.encode(message);
        board.transmit(new Frame(link, WireFormat.padded(data, (int)
                links.getOrDefault(link, Fields.NONE).number(Agent.MIN_FRAME, 0))));
    }

    void emitElsewhere(int link, Message message) {
        linksBut(link).forEach(other -> emit(other, message));
    }

    @Override
    public void start() {
        hooks.starting(this);
    }

    @Override
    public void link(Input.Link change) {
        if (change.up()) {
            links.put(change.link(), change.options());
        } else {
            links.remove(change.link());
        }
        hooks.linking(this, change);
    }

    @Override
    public void receive(Frame frame) {
        hooks.receiving(this, frame);
    }

    @Override
    public void act(Input.Action action) {
        hooks.acting(this, action);
    }

    @Override
    public long nextDeadline() {
        return Math.min(timers.nextDeadline(), stack.nextDeadline());
    }

    @Override
    public void runTimers() {
        timers.runDue();
        stack.runTimers();
    }
}
