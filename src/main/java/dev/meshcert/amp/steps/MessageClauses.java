package dev.meshcert.amp.steps;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.steps.ClauseParser;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A message as a scenario words it, naming only the fields that matter: {@code a DATAGRAM from "X" to the device with
 * hop count 2 and hop limit 5}. It serves both to build a message and to recognise one.
 */
public final class MessageClauses {
    static final String NODE = "the device|\"[^\"]+\"";
    private static final Pattern HEAD = Pattern.compile("(?:an? )?([A-Z_]+|message)");
    private static final Pattern IN_FLIGHT =
            Pattern.compile("(oldest|latest) code in flight to (" + NODE + ")(?: plus (\\d+))?");
    private static final int USUAL_HOP_LIMIT = 32;
    private static final int USUAL_PAYLOAD = 8;

    private enum Clause {
        FROM("from (" + NODE + ")"),
        TO("to (" + NODE + ")"),
        FROM_EITHER("from ((?:" + NODE + ") or (?:" + NODE + "))"),
        TO_EITHER("to ((?:" + NODE + ") or (?:" + NODE + "))"),
        HOP_COUNT("hop count (\\d+)"),
        HOP_LIMIT("hop limit (\\d+)"),
        LEAST_HOP_LIMIT("a hop limit of at least (\\d+)"),
        CODE("code (\\d+)"),
        CODE_IN_FLIGHT("the (" + IN_FLIGHT.pattern() + ")"),
        LENGTH("(\\d+) bytes? of data"),
        CAPACITY("capacity (\\d+)"),
        SOME_POOLS("(some) pools"),
        POOLS("(" + PoolNotation.PATTERN + ")"),
        PADDED("padded to (\\d+) bytes"),
        CUT("cut to (\\d+) bytes"),
        RETYPED("retyped as 0x(\\p{XDigit}{2})");

        private final String regex;

        Clause(String regex) {
            this.regex = regex;
        }
    }

    private static final ClauseParser<Map<Clause, String>> CLAUSES = new ClauseParser<>();

    static {
        for (Clause clause : Clause.values()) {
            CLAUSES.add(clause.regex, (values, match) -> values.put(clause, match.group(1)));
        }
    }

    private final Peers peers;
    private final String text;
    private final String head;
    private final Map<Clause, String> clauses = new EnumMap<>(Clause.class);

    MessageClauses(Peers peers, String text) {
        this.peers = peers;
        this.text = text;
        Matcher start = HEAD.matcher(text);
        if (!start.lookingAt()) {
            throw new IllegalArgumentException("cannot read '" + text + "' as a message");
        }
        head = start.group(1);
        CLAUSES.read(text.substring(start.end()), clauses);
    }

    /** Fills in what is not named: from the sender to the device, fresh from its origin, with content of its own. */
    Message build(Address sender) {
        if (clauses.containsKey(Clause.FROM_EITHER) || clauses.containsKey(Clause.TO_EITHER)) {
            throw new IllegalArgumentException("a message that is sent has one source and one destination: " + text);
        }
        MessageType type = MessageType.valueOf(head);
        Address source = get(Clause.FROM, peers::address).orElse(sender);
        Address destination = get(Clause.TO, peers::address).orElse(peers.device);
        if (type.isForwardable()) {
            return forwardable(type, source, destination);
        }
        if (type.hasPools()) {
            return new Message.PoolList(
                    type,
                    source,
                    destination,
                    get(Clause.POOLS, pools -> PoolNotation.parse(pools, peers.session))
                            .orElse(List.of()));
        }
        if (type == MessageType.BIN_CAPACITY_REPLY) {
            return new Message.Capacity(
                    source,
                    destination,
                    get(Clause.CAPACITY, Long::parseUnsignedLong).orElse(Peer.PLENTY));
        }
        return new Message.Signal(type, source, destination);
    }

    private Forwardable forwardable(MessageType type, Address source, Address destination) {
        RandomGenerator random = peers.session.random();
        int hopCount = number(Clause.HOP_COUNT).orElse(0);
        // Section 3.5.2: a reply reaches the seeker with its count at its limit.
        boolean replyAtHome = type == MessageType.ROUTE_REPLY && destination.equals(peers.device);
        return new Forwardable(
                type,
                source,
                destination,
                hopCount,
                number(Clause.HOP_LIMIT).orElse(replyAtHome ? hopCount : Math.min(255, hopCount + USUAL_HOP_LIMIT)),
                type.hasCode()
                        ? number(Clause.CODE)
                                .or(() -> get(Clause.CODE_IN_FLIGHT, this::codeInFlight))
                                .orElseGet(() -> random.nextInt(1 << 16))
                        : 0,
                Bytes.random(random, type.hasPayload() ? number(Clause.LENGTH).orElse(USUAL_PAYLOAD) : 0));
    }

    private int codeInFlight(String words) {
        Matcher match = IN_FLIGHT.matcher(words);
        List<Integer> codes =
                match.matches() ? peers.model().codesInFlightTo(peers.address(match.group(2))) : List.of();
        if (codes.isEmpty()) {
            throw Undecided.inconclusive("there is no " + words);
        }
        int code = codes.get(match.group(1).equals("oldest") ? 0 : codes.size() - 1);
        return (code + (match.group(3) == null ? 0 : Integer.parseInt(match.group(3)))) & 0xffff;
    }

    /** Applies the clauses that concern the bytes, not the message. */
    Frame shape(Frame frame) {
        Bytes data = WireFormat.padded(frame.data(), number(Clause.PADDED).orElse(0));
        data = data.slice(0, number(Clause.CUT).orElse(data.length()));
        Optional<Integer> type = get(Clause.RETYPED, hex -> Integer.parseInt(hex, 16));
        return frame.withData(type.isPresent() ? data.with(0, type.get()) : data);
    }

    boolean matches(Message message) {
        return (head.equals("message") || message.is(MessageType.valueOf(head)))
                && clauses.entrySet().stream().allMatch(clause -> holds(clause.getKey(), clause.getValue(), message));
    }

    private boolean holds(Clause clause, String value, Message message) {
        return switch (clause) {
            case FROM -> message.source().equals(peers.address(value));
            case TO -> message.destination().equals(peers.address(value));
            case FROM_EITHER -> isEither(value, message.source());
            case TO_EITHER -> isEither(value, message.destination());
            case HOP_COUNT -> message instanceof Forwardable m && m.hopCount() == Integer.parseInt(value);
            case HOP_LIMIT -> message instanceof Forwardable m && m.hopLimit() == Integer.parseInt(value);
            case LEAST_HOP_LIMIT -> message instanceof Forwardable m && m.hopLimit() >= Integer.parseInt(value);
            case CODE -> message instanceof Forwardable m && m.code() == Integer.parseInt(value);
            case LENGTH -> message instanceof Forwardable m && m.payload().length() == Integer.parseInt(value);
            case CAPACITY -> message instanceof Message.Capacity m && m.capacity() == Long.parseUnsignedLong(value);
            case SOME_POOLS -> !AddressSet.of(message.pools()).isEmpty();
            case POOLS -> {
                AddressSet wanted = AddressSet.of(PoolNotation.parse(value, peers.session));
                yield wanted.isEmpty()
                        ? message.pools().isEmpty()
                        : AddressSet.of(message.pools()).equals(wanted);
            }
            case CODE_IN_FLIGHT, PADDED, CUT, RETYPED ->
                throw new IllegalArgumentException("only a neighbour can send " + text);
        };
    }

    private boolean isEither(String nodes, Address address) {
        return Stream.of(nodes.split(" or ", -1)).map(peers::address).anyMatch(address::equals);
    }

    private Optional<Integer> number(Clause clause) {
        return get(clause, Integer::parseInt);
    }

    private <T> Optional<T> get(Clause clause, Function<String, T> parser) {
        return Optional.ofNullable(clauses.get(clause)).map(parser);
    }

    @Override
    public String toString() {
        return text;
    }
}
