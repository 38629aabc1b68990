package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import java.util.ArrayList;
import java.util.List;

/** The {@link Clauses} that give a message its Link Quality TLV. */
final class ListClauses {
    /** The fewest records whose TLV has a length that a signed byte cannot hold. */
    private static final int LONG_LIST = 13;

    private final MessageBuilder builder;
    private final Peers peers;

    ListClauses(MessageBuilder builder) {
        this.builder = builder;
        peers = builder.peers();
    }

    /** Whether the clause is one of these. */
    boolean apply(String form, List<Long> flags) {
        switch (form) {
            case "I=# O=#" -> list(true, flags.get(0) == 1, flags.get(1) == 1, true);
            case "I=# O=# in a partial list" -> list(false, flags.get(0) == 1, flags.get(1) == 1, true);
            case "a complete list that omits the device" -> list(true, false, false, false);
            case "I=# O=# by short address" ->
                builder.put(new LinkQuality(
                                true, 2, List.of(entry(flags.get(0) == 1, flags.get(1) == 1, deviceShortAddress())))
                        .toTlv());
            case "I=# O=# at the end of a long list" -> longList(flags.get(0) == 1, flags.get(1) == 1);
            case "a complete list of other short addresses" ->
                builder.put(new LinkQuality(
                                true,
                                2,
                                List.of(entry(true, true, deviceShortAddress().flip(0, 1))))
                        .toTlv());
            case "a complete list of nobody" ->
                builder.put(new LinkQuality(true, LinkQuality.EUI64_SIZE, List.of()).toTlv());
            case "a partial list that omits the device" -> list(false, true, true, false);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** The device's record stands between two others with the opposite flags, whose addresses are nearly its own. */
    private void list(boolean complete, boolean incoming, boolean outgoing, boolean namesDevice) {
        Bytes own = LinkQuality.addressOf(peers.device().eui64());
        List<LinkQuality.Entry> entries = new ArrayList<>();
        entries.add(entry(!incoming, !outgoing, own.flip(LinkQuality.EUI64_SIZE - 1, 1)));
        if (namesDevice) {
            entries.add(entry(incoming, outgoing, own));
        }
        entries.add(entry(!incoming, !outgoing, own.flip(1, 1)));
        builder.put(new LinkQuality(complete, LinkQuality.EUI64_SIZE, entries).toTlv());
    }

    /** The list is partial, so a device that gives up before the end learns nothing. */
    private void longList(boolean incoming, boolean outgoing) {
        Bytes own = LinkQuality.addressOf(peers.device().eui64());
        List<LinkQuality.Entry> entries = new ArrayList<>();
        for (int i = 1; i < LONG_LIST; i++) {
            entries.add(entry(!incoming, !outgoing, own.flip(i % LinkQuality.EUI64_SIZE, 4 * i)));
        }
        entries.add(entry(incoming, outgoing, own));
        builder.put(new LinkQuality(false, LinkQuality.EUI64_SIZE, entries).toTlv());
    }

    private Bytes deviceShortAddress() {
        return peers.heard().stream()
                .flatMap(heard -> heard.message().all(Tlv.SOURCE_ADDRESS).stream())
                .map(Tlv::value)
                .filter(address -> address.length() == 2)
                .findFirst()
                .orElseThrow(() -> Undecided.inconclusive("the device has not given its short address"));
    }

    private static LinkQuality.Entry entry(boolean incoming, boolean outgoing, Bytes address) {
        return new LinkQuality.Entry(incoming, outgoing, outgoing, LinkQuality.PERFECT_IDR, address);
    }
}
