package dev.meshcert.mle.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The phrases that follow a command's name in a step, such as "to ff02::1 with hop limit 254 and frame counter 10".
 * Each changes one thing about an ordinary message. docs/mle.md lists them.
 */
final class Clauses {
    private static final Pattern SEPARATOR = Pattern.compile(" with | and |, ");
    private static final Pattern NUMBER = Pattern.compile("\\b\\d+\\b");
    private static final long DOCUMENTATION_PREFIX = 0x20010db8L << 32;
    private static final int UNASSIGNED_TYPE = 200;
    private static final Map<String, List<String>> ADDRESS_GROUPS = Map.of(
            "each link-local address", List.of("the device", "ff02::1", "ff02::2"),
            "each address", List.of("the device", "ff02::1", "ff02::2", "the site group"));

    private final MessageBuilder builder;
    private final Peers peers;
    private final ParameterValues values;

    Clauses(MessageBuilder builder, ParameterValues values) {
        this.builder = builder;
        this.values = values;
        peers = builder.peers();
    }

    /** One text for each message that is meant: several if it names several addresses, and otherwise itself. */
    static List<String> expand(String text) {
        for (Map.Entry<String, List<String>> group : ADDRESS_GROUPS.entrySet()) {
            if (text.contains(group.getKey())) {
                return group.getValue().stream()
                        .map(address -> text.replace(group.getKey(), address))
                        .toList();
            }
        }
        return List.of(text);
    }

    void apply(String text) {
        SEPARATOR
                .splitAsStream(text)
                .map(String::strip)
                .filter(clause -> !clause.isEmpty())
                .forEach(this::applyOne);
    }

    private void applyOne(String clause) {
        List<Long> numbers = NUMBER.matcher(clause)
                .results()
                .map(found -> Long.valueOf(found.group()))
                .toList();
        String form = clause.contains("::") ? clause : NUMBER.matcher(clause).replaceAll("#");
        long n = numbers.isEmpty() ? 0 : numbers.get(0);
        if (!(path(form, n)
                || security(form, n)
                || freshness(form, n)
                || new ListClauses(builder).apply(form, numbers)
                || content(form, n))) {
            throw new IllegalArgumentException("no MLE message can be sent with '" + clause + "'");
        }
    }

    private boolean path(String form, long n) {
        switch (form) {
            case "to the device" -> builder.change(datagram -> datagram.to(peers.device()));
            case "to ff02::1" -> builder.change(datagram -> datagram.to(Ipv6Address.ALL_NODES));
            case "to ff02::2" -> builder.change(datagram -> datagram.to(Ipv6Address.ALL_ROUTERS));
            case "to the site group" ->
                builder.change(datagram -> datagram.to(peers.network().siteGroup()));
            case "hop limit #" ->
                builder.change(datagram -> datagram.with(datagram.envelope().withHopLimit((int) n)));
            case "link-layer security" ->
                builder.change(datagram -> datagram.with(datagram.envelope().withLinkSecured(true)));
            case "another source port" ->
                builder.change(datagram -> datagram.with(datagram.envelope()
                        .withPorts(
                                peers.network().port() % 65_535 + 1,
                                peers.network().port())));
            case "a global source address" ->
                builder.change(datagram -> datagram.with(datagram.envelope()
                        .withSource(new Ipv6Address(
                                DOCUMENTATION_PREFIX, datagram.source().interfaceId()))));
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean security(String form, long n) {
        switch (form) {
            case "frame counter #" -> builder.changeHeader(header -> header.withCounter(n));
            case "its last frame counter" ->
                builder.changeHeader(header ->
                        header.withCounter(peers.lastCounterOf(builder.peer()).orElseThrow()));
            case "no security" -> builder.change(datagram -> datagram.withHeader(null));
            case "security level #" -> {
                Preconditions.requireAuthentication(peers);
                builder.changeHeader(header -> header.withLevel((int) n));
            }
            case "security suite #" -> damage(data -> data.with(0, (int) n));
            case "a wrong first MIC byte" -> damage(data -> data.flip(data.length() - micLength(), 0x80));
            case "a wrong last MIC byte" -> damage(data -> data.flip(data.length() - 1, 0x01));
            case "a wrong middle MIC byte" -> damage(data -> data.flip(data.length() - micLength() / 2, 0x10));
            case "the same error in two MIC bytes" ->
                damage(data -> data.flip(data.length() - 1, 0x80).flip(data.length() - micLength(), 0x80));
            case "a MIC of zeros" ->
                damage(data -> data.slice(0, data.length() - micLength()).concat(Bytes.zeros(micLength())));
            case "an altered body" -> damage(data -> data.flip(firstValueOffset(), 0x01));
            case "an altered frame counter" -> damage(data -> data.flip(4, 0x01));
            case "its MIC cut off" -> damage(data -> data.slice(0, data.length() - micLength()));
            case "another key" ->
                builder.forge(datagram -> datagram.seal(new MleKey(Bytes.random(peers.random(), MleKey.LENGTH))));
            case "a MIC for another destination" -> sealAs(datagram -> datagram.to(Ipv6Address.ALL_ROUTERS));
            case "a MIC for another source" ->
                sealAs(datagram -> datagram.with(
                        datagram.envelope().withSource(peers.newPeer().address())));
            default -> {
                return false;
            }
        }
        return true;
    }

    private AuxHeader ordinaryHeader() {
        return Objects.requireNonNull(peers.network().header(peers.nextCounter()));
    }

    private int micLength() {
        return ordinaryHeader().micLength();
    }

    /** Past the suite, the header, the command and one TLV's type and length, so that the message still parses. */
    private int firstValueOffset() {
        return 1 + ordinaryHeader().encode().length() + 3;
    }

    private void damage(UnaryOperator<Bytes> change) {
        builder.forge(datagram -> {
            Frame frame = datagram.seal(peers.key());
            return frame.withData(change.apply(frame.data()));
        });
    }

    private void sealAs(UnaryOperator<Datagram> other) {
        builder.forge(datagram -> other.apply(datagram).seal(peers.key()).withEnvelope(datagram.envelope()));
    }

    private boolean freshness(String form, long n) {
        switch (form) {
            case "a Challenge of # bytes" -> builder.put(new Tlv(Tlv.CHALLENGE, Bytes.random(peers.random(), (int) n)));
            case "zeros in its Challenge" ->
                changeValue(Tlv.CHALLENGE, value -> value.with(0, 0).with(value.length() / 2, 0));
            case "no Response" -> builder.changeMessage(message -> message.without(Tlv.RESPONSE));
            case "a Response of zeros" ->
                builder.put(new Tlv(Tlv.RESPONSE, Bytes.zeros(peers.network().challengeLength())));
            case "an empty Response" -> changeValue(Tlv.RESPONSE, value -> Bytes.EMPTY);
            case "a shortened Response" -> changeValue(Tlv.RESPONSE, value -> value.slice(0, value.length() - 1));
            case "a lengthened Response" -> changeValue(Tlv.RESPONSE, value -> value.concat(Bytes.of(0)));
            case "a wrong first Response byte" -> changeValue(Tlv.RESPONSE, value -> value.flip(0, 0x80));
            case "a wrong last Response byte" -> changeValue(Tlv.RESPONSE, value -> value.flip(value.length() - 1, 1));
            case "the Response that \"B\" owes" ->
                builder.put(new Tlv(
                        Tlv.RESPONSE, builder.challengesTo(peers.peer("B")).get(0)));
            case "a Response that it has used before" ->
                builder.put(new Tlv(
                        Tlv.RESPONSE,
                        peers.sent().stream()
                                .flatMap(earlier -> earlier.datagram().message().find(Tlv.RESPONSE).stream())
                                .findFirst()
                                .orElseThrow()));
            default -> {
                return false;
            }
        }
        return true;
    }

    private void changeValue(int type, UnaryOperator<Bytes> change) {
        builder.put(new Tlv(type, change.apply(builder.message().find(type).orElseThrow())));
    }

    private boolean content(String form, long n) {
        switch (form) {
            case "command type #" -> builder.changeMessage(message -> new Message((int) n, message.tlvs()));
            case "its TLVs in reverse order" -> builder.changeMessage(Clauses::reversed);
            case "a Mode TLV" -> add(MessageBuilder.MODE);
            case "an unassigned TLV" -> add(new Tlv(UNASSIGNED_TYPE, Bytes.of(1, 2, 3)));
            case "a Source Address", "a second Source Address" ->
                add(new Tlv(
                        Tlv.SOURCE_ADDRESS,
                        LinkQuality.addressOf(builder.peer().address().eui64())));
            case "a Timeout of # s" -> add(Tlv.ofNumber(Tlv.TIMEOUT, 4, n));
            case "a long Timeout" -> add(Tlv.ofNumber(Tlv.TIMEOUT, 4, longTimeoutSeconds()));
            case "another short address" ->
                builder.put(new Tlv(
                        Tlv.SOURCE_ADDRESS, builder.peer().shortAddress().flip(1, 1)));
            case "an MLE Frame Counter of #" -> add(peers.network().numbering().frameCounter(new FrameCounter(n)));
            case "a Network Parameter Request" ->
                builder.changeMessage(peers.network().numbering()::askingForParameters);
            case "a new Channel" ->
                builder.put(values.next(NetworkParameter.CHANNEL).toTlv());
            case "a new PAN ID" ->
                builder.put(values.next(NetworkParameter.PAN_ID).toTlv());
            case "a new Permit Joining" ->
                builder.put(values.next(NetworkParameter.PERMIT_JOINING).toTlv());
            case "a new Beacon Payload" ->
                builder.put(values.next(NetworkParameter.BEACON_PAYLOAD).toTlv());
            case "a Beacon Payload of # bytes" ->
                builder.put(values.beaconPayload((int) n).toTlv());
            case "every parameter" ->
                values.changeableIds().stream()
                        .skip(1)
                        .forEach(id -> add(values.next(id).toTlv()));
            case "delays # ms apart" -> stagger(n);
            case "a delay of # ms" ->
                builder.put(NetworkParameter.in(builder.message())
                        .get(0)
                        .withDelay(n)
                        .toTlv());
            case "another value after # ms" ->
                add(values.next(values.preferredId()).withDelay(n).toTlv());
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Long enough for several Advertisements to come after the device's own timeout has passed. */
    private long longTimeoutSeconds() {
        Profile profile = peers.session().profile();
        long millis = profile.timer(Names.LINK_TIMEOUT) + 3 * profile.timer(Names.ADVERTISEMENT);
        return (millis + 2 * peers.responseTime() + 999) / 1000;
    }

    private void stagger(long step) {
        List<NetworkParameter> parameters = NetworkParameter.in(builder.message());
        builder.changeMessage(message -> message.without(Tlv.NETWORK_PARAMETER));
        for (int i = 0; i < parameters.size(); i++) {
            add(parameters.get(i).withDelay(step * (i + 1)).toTlv());
        }
    }

    private void add(Tlv tlv) {
        builder.changeMessage(message -> message.with(tlv));
    }

    private static Message reversed(Message message) {
        List<Tlv> tlvs = new ArrayList<>(message.tlvs());
        Collections.reverse(tlvs);
        return new Message(message.command(), tlvs);
    }
}
