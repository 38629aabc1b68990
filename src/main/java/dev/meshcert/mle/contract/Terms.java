package dev.meshcert.mle.contract;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Term;
import dev.meshcert.protocol.Vocabulary;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** All that can be declared about an MLE device. */
public final class Terms {
    public static final Vocabulary VOCABULARY = Vocabulary.of(
            Term.capability(Names.ADVERTISEMENTS, "multicasts a Link Quality TLV periodically"),
            Term.capability(Names.CHALLENGE_BACK, "answers an unproven neighbour with Link Accept and Request"),
            Term.capability(Names.COUNTER_IDR, "estimates IDR from the gaps in a neighbour's frame counters"),
            Term.capability(Names.LINK_SECURITY, "secures data at the link layer"),
            Term.capability(Names.LINK_TIMEOUT, "drops the link to a silent neighbour"),
            Term.capability(Names.PARAMETER_REQUESTS, "answers a Network Parameter Request"),
            Term.capability(
                    Names.REJECTS_WHEN_FULL, "answers a request for which it has no room, instead of ignoring it"),
            Term.capability(Names.RETRANSMISSION, "retransmits a request that gets no answer"),
            Term.capability(Names.ROUTER, "listens on ff02::2"),
            Term.capability(Names.SENDS_LINK_REQUESTS, "can ask a neighbour for a link"),
            Term.capability(Names.SENDS_PARAMETER_REQUESTS, "can ask a neighbour for the network parameters"),
            Term.capability(Names.SENDS_UPDATES, "can announce a new value of a network parameter"),
            Term.capability(Names.SHORT_ADDRESS, "has a 16-bit address"),
            Term.capability(Names.UNICAST_LINK_QUALITY, "corrects a neighbour's wrong O flag with a unicast"),
            Term.capability(Names.UPDATES, "acts on Update messages"),
            Term.timer(Names.STARTUP, "from the start until the device answers").orElse(0),
            Term.timer(Names.RESPONSE, "the longest that it takes to act on a unicast or an action")
                    .orElse(1000),
            Term.timer(Names.REQUEST_GAP, "the pause that it needs between requests, if it limits their rate")
                    .orElse(0),
            Term.timer(Names.ADVERTISEMENT, "the longest gap between periodic Advertisements"),
            Term.timer(Names.LINK_TIMEOUT, "the silence after which it drops a neighbour that gave no Timeout"),
            Term.timer(Names.URT, "the unicast retransmission timeout").orElse(1000),
            Term.timer(Names.MRT, "the multicast retransmission timeout").orElse(5000),
            Term.value(
                    Names.ADDRESS,
                    "its link-local address, if that is fixed",
                    checked(Ipv6Address::parse, Ipv6Address::isLinkLocalUnicast, "a link-local unicast address")),
            Term.value(Names.SECURITY_LEVEL, "its 802.15.4 security level, or 0 for none", Term.range(0, 7))
                    .orElse(5),
            Term.value(
                            Names.KEY_IDENTIFIER,
                            "the MLE key's identifier, whose length selects the key id mode",
                            checked(
                                    Bytes::fromHex,
                                    bytes -> AuxHeader.KEY_IDENTIFIER_LENGTHS.contains(bytes.length()),
                                    "0, 1, 5 or 9 bytes of hex"))
                    .orElse("01"),
            Term.value(
                            Names.CHALLENGE_LENGTH,
                            "the bytes that it expects in a Challenge",
                            Term.range(1, Tlv.MAX_LENGTH))
                    .orElse(8),
            Term.value(Names.MRC, "the maximum retransmission count", Term.range(0, 100))
                    .orElse(3),
            Term.value(Names.MAX_LINKS, "how many links it accepts at once", Term.range(0, 65_535)),
            Term.value(
                            Names.PARAMETERS,
                            "the ids of its network parameters",
                            checked(
                                    text -> text,
                                    text -> text.matches("[0-3](, ?[0-3]){0,3}"),
                                    "ids from 0 to 3, with commas"))
                    .orElse("0,1,2,3"),
            Term.setting(
                    Names.TLV_NUMBERS, "the types of the request and counter TLVs", "registry", "body", "draft-06"),
            Term.setting(Names.PORT, "the UDP port", "19788").checkedBy(Term.range(1, 65_535)),
            Term.setting(Names.SITE_GROUP, "the site-local group of all MLE nodes", "ff05::1")
                    .checkedBy(checked(
                            Ipv6Address::parse,
                            group -> group.isMulticast() && !group.isLinkLocalMulticast(),
                            "a multicast address that reaches beyond the link")),
            Term.key(
                    Names.KEY,
                    "the MLE key that a bare device holds",
                    checked(Bytes::fromHex, key -> key.length() == AesCcmKey.LENGTH, "16 bytes of hex")),
            Term.key(
                    Names.LINK_KEY,
                    "the key of its 802.15.4 link layer, for a radio rig",
                    checked(Bytes::fromHex, key -> key.length() == AesCcmKey.LENGTH, "16 bytes of hex")));

    /** Milliseconds. Beyond these, a declaration would excuse what no neighbour can wait for. */
    public static final Map<String, Long> TIMER_LIMITS = Map.of(
            Names.STARTUP, 600_000L,
            Names.RESPONSE, 10_000L,
            Names.REQUEST_GAP, 60_000L,
            Names.ADVERTISEMENT, 3_600_000L,
            Names.LINK_TIMEOUT, 86_400_000L,
            Names.URT, 60_000L,
            Names.MRT, 300_000L);

    private Terms() {}

    private static <T> Function<String, T> checked(Function<String, T> parser, Predicate<T> allowed, String form) {
        return text -> {
            T value = parser.apply(text);
            if (!allowed.test(value)) {
                throw new IllegalArgumentException("must be " + form);
            }
            return value;
        };
    }
}
