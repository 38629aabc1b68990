package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import dev.meshcert.steps.ClauseParser;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;

/**
 * The phrases that follow a command's name in a step, such as "to ff02::1 with hop limit 254 and frame counter 10".
 * Each changes one thing about an ordinary message. docs/mle.md lists them.
 */
final class MessageClauses {
    private static final long DOCUMENTATION_PREFIX = 0x20010db8L << 32;
    private static final int UNASSIGNED_TYPE = 200;

    /** The capability byte of a battery-powered end device whose receiver is off when idle. */
    private static final Tlv SLEEPY_MODE = new Tlv(Tlv.MODE, Bytes.of(0x80));

    static final int SHORT_TIMEOUT_SECONDS = 2;

    private static final Map<String, List<String>> ADDRESS_GROUPS = Map.of(
            "each link-local address", List.of("the device", "ff02::1", "ff02::2"),
            "each address", List.of("the device", "ff02::1", "ff02::2", "the site group"));

    private static final ClauseParser<MessageBuilder> CLAUSES = new ClauseParser<>();

    static {
        addPath();
        SecurityClauses.addTo(CLAUSES);
        addFreshness();
        ListClauses.addTo(CLAUSES);
        addParameters();
        addOtherContent();
    }

    private MessageClauses() {}

    /** One text for each message that is meant: several if it names several addresses, and otherwise itself. */
    static List<String> expand(String text) {
        if (!text.contains("each ")) {
            return List.of(text);
        }
        for (Map.Entry<String, List<String>> group : ADDRESS_GROUPS.entrySet()) {
            if (text.contains(group.getKey())) {
                return group.getValue().stream()
                        .map(address -> text.replace(group.getKey(), address))
                        .toList();
            }
        }
        return List.of(text);
    }

    static MessageBuilder apply(String text, MessageBuilder builder) {
        return CLAUSES.read(text, builder);
    }

    private static void add(String phrase, Consumer<MessageBuilder> change) {
        CLAUSES.add(phrase, (builder, match) -> change.accept(builder));
    }

    static long number(MatchResult match, int group) {
        return Long.parseLong(match.group(group));
    }

    private static void addPath() {
        add(
                "to the device",
                builder ->
                        builder.change(datagram -> datagram.to(builder.peers().device())));
        add("to ff02::1", builder -> builder.change(datagram -> datagram.to(Ipv6Address.ALL_NODES)));
        add("to ff02::2", builder -> builder.change(datagram -> datagram.to(Ipv6Address.ALL_ROUTERS)));
        add(
                "to the site group",
                builder -> builder.change(
                        datagram -> datagram.to(builder.peers().network().siteGroup())));
        CLAUSES.add(
                "hop limit (\\d+)",
                (builder, match) -> builder.changeEnvelope(envelope -> envelope.withHopLimit((int) number(match, 1))));
        add("link-layer security", builder -> builder.changeEnvelope(envelope -> envelope.withLinkSecured(true)));
        add(
                "another source port",
                builder -> builder.changeEnvelope(envelope ->
                        envelope.withPorts(envelope.sourcePort() % 65_535 + 1, envelope.destinationPort())));
        add(
                "a global source address",
                builder -> builder.changeEnvelope(envelope -> envelope.withSource(
                        new Ipv6Address(DOCUMENTATION_PREFIX, envelope.source().interfaceId()))));
    }

    private static void addFreshness() {
        CLAUSES.add(
                "a Challenge of (\\d+) bytes",
                (builder, match) -> builder.put(
                        new Tlv(Tlv.CHALLENGE, Bytes.random(builder.peers().random(), (int) number(match, 1)))));
        addChange(
                "zeros in its Challenge",
                Tlv.CHALLENGE,
                value -> value.with(0, 0).with(value.length() / 2, 0));
        add("no Response", builder -> builder.changeMessage(message -> message.without(Tlv.RESPONSE)));
        addChange("an empty Response", Tlv.RESPONSE, value -> Bytes.EMPTY);
        addChange("a shortened Response", Tlv.RESPONSE, value -> value.slice(0, value.length() - 1));
        addChange("a lengthened Response", Tlv.RESPONSE, value -> value.concat(Bytes.of(0)));
        addChange("a wrong first Response byte", Tlv.RESPONSE, value -> value.flip(0, 0x80));
        addChange("a wrong middle Response byte", Tlv.RESPONSE, value -> value.flip(value.length() / 2, 0x10));
        addChange("a wrong last Response byte", Tlv.RESPONSE, value -> value.flip(value.length() - 1, 1));
        add(
                "a Response of zeros",
                builder -> respond(
                        builder,
                        Optional.of(Bytes.zeros(builder.peers().network().challengeLength()))));
        CLAUSES.add(
                "the Response that \"(\\w+)\" owes",
                (builder, match) -> respond(
                        builder, builder.peers().challengeTo(builder.peers().peer(match.group(1)))));
        add(
                "the Response that another neighbour owes",
                builder -> respond(
                        builder,
                        builder.peers().all().stream()
                                .filter(other -> !other.equals(builder.peer()))
                                .flatMap(other -> builder.peers().model().lastChallengeTo(other.address()).stream())
                                .reduce((earlier, later) -> later)));
        add(
                "the Response to the multicast",
                builder -> respond(builder, builder.peers().model().lastChallengeTo(Ipv6Address.ALL_NODES)));
        add(
                "a Response that it has used before",
                builder -> respond(
                        builder,
                        builder.peer()
                                .last(Command.LINK_ACCEPT)
                                .or(() -> builder.peer().last(Command.LINK_ACCEPT_AND_REQUEST))
                                .flatMap(earlier -> earlier.datagram().message().find(Tlv.RESPONSE))));
    }

    private static void addChange(String phrase, int type, UnaryOperator<Bytes> change) {
        add(
                phrase,
                builder -> builder.put(new Tlv(
                        type,
                        change.apply(builder.message()
                                .find(type)
                                .filter(value -> !value.isEmpty())
                                .orElseThrow(MessageClauses::unchallenged)))));
    }

    private static void respond(MessageBuilder builder, Optional<Bytes> response) {
        builder.put(new Tlv(Tlv.RESPONSE, response.orElseThrow(MessageClauses::unchallenged)));
    }

    private static Undecided unchallenged() {
        return Undecided.inconclusive("there is no such Challenge to answer");
    }

    private static void addParameters() {
        add(
                "a Network Parameter Request",
                builder -> builder.changeMessage(builder.peers().network().numbering()::askingForParameters));
        CLAUSES.add(
                "a new (" + String.join("|", NetworkParameter.TITLES) + ")(?: after (\\d+) ms)?",
                (builder, match) -> builder.addParameter(builder.values()
                        .next(NetworkParameter.TITLES.indexOf(match.group(1)))
                        .withDelay(match.group(2) == null ? 0 : number(match, 2))));
        CLAUSES.add(
                "a Beacon Payload of (\\d+) bytes(?: after (\\d+) ms)?",
                (builder, match) -> builder.addParameter(builder.values()
                        .beaconPayload((int) number(match, 1))
                        .withDelay(match.group(2) == null ? 0 : number(match, 2))));
        add(
                "every parameter",
                builder -> builder.values()
                        .changeableIds()
                        .forEach(id -> builder.addParameter(builder.values().next(id))));
        CLAUSES.add("delays (\\d+) ms apart", (builder, match) -> stagger(builder, number(match, 1)));
        CLAUSES.add(
                "a delay of (\\d+) ms",
                (builder, match) -> builder.put(NetworkParameter.in(builder.message())
                        .get(0)
                        .withDelay(number(match, 1))
                        .toTlv()));
        CLAUSES.add(
                "another value after (\\d+) ms",
                (builder, match) -> builder.add(builder.values()
                        .next(builder.values().preferredId())
                        .withDelay(number(match, 1))
                        .toTlv()));
    }

    private static void stagger(MessageBuilder builder, long step) {
        List<NetworkParameter> parameters = NetworkParameter.in(builder.message());
        builder.changeMessage(message -> message.without(Tlv.NETWORK_PARAMETER));
        for (int i = 0; i < parameters.size(); i++) {
            builder.add(parameters.get(i).withDelay(step * (i + 1)).toTlv());
        }
    }

    private static void addOtherContent() {
        CLAUSES.add(
                "command type (\\d+)",
                (builder, match) ->
                        builder.changeMessage(message -> new Message((int) number(match, 1), message.tlvs())));
        add("its TLVs in reverse order", builder -> builder.changeMessage(MessageClauses::reversed));
        add("a Mode TLV", builder -> builder.add(MessageBuilder.MODE));
        add("a sleepy Mode", builder -> builder.put(SLEEPY_MODE));
        add("an unassigned TLV", builder -> builder.add(new Tlv(UNASSIGNED_TYPE, Bytes.of(1, 2, 3))));
        add(
                "a (?:second )?Source Address",
                builder -> builder.add(new Tlv(
                        Tlv.SOURCE_ADDRESS,
                        LinkQuality.addressOf(builder.peer().address().eui64()))));
        add(
                "another short address",
                builder -> builder.put(new Tlv(
                        Tlv.SOURCE_ADDRESS, builder.peer().shortAddress().flip(1, 1))));
        CLAUSES.add("a Timeout of (\\d+) s", (builder, match) -> addTimeout(builder, number(match, 1)));
        add("a short Timeout", builder -> addTimeout(builder, SHORT_TIMEOUT_SECONDS));
        add("a long Timeout", builder -> addTimeout(builder, longTimeoutSeconds(builder.peers())));
        CLAUSES.add(
                "an MLE Frame Counter of (\\d+)",
                (builder, match) -> addCounter(builder, new FrameCounter(number(match, 1))));
        add("its MLE Frame Counter", builder -> addCounter(builder, builder.counter()));
    }

    private static void addTimeout(MessageBuilder builder, long seconds) {
        builder.add(Tlv.ofNumber(Tlv.TIMEOUT, Tlv.TIMEOUT_SIZE, seconds));
    }

    private static void addCounter(MessageBuilder builder, FrameCounter counter) {
        builder.add(builder.peers().network().numbering().frameCounter(counter));
    }

    /** Long enough for several Advertisements to come after the device's own timeout and two short ones have passed. */
    private static long longTimeoutSeconds(Peers peers) {
        Profile profile = peers.session().profile();
        long millis = profile.timer(Names.LINK_TIMEOUT) + 3 * profile.timer(Names.ADVERTISEMENT);
        return (millis + 4 * peers.responseTime() + 999) / 1000 + 2 * SHORT_TIMEOUT_SECONDS + 1;
    }

    private static Message reversed(Message message) {
        List<Tlv> tlvs = new ArrayList<>(message.tlvs());
        Collections.reverse(tlvs);
        return new Message(message.command(), tlvs);
    }
}
