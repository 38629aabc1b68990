package dev.meshcert.mle.steps;

import static dev.meshcert.mle.steps.MessageClauses.number;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.steps.ClauseParser;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;

/**
 * The {@link MessageClauses} that give a message its Link Quality TLV. The other records have the opposite flags of the
 * device's, and addresses that are nearly its own.
 */
final class ListClauses {
    /** The fewest records whose TLV has a length that a signed byte cannot hold. */
    private static final int LONG_LIST = 13;

    private static final int SHORT_SIZE = 2;

    private ListClauses() {}

    static void addTo(ClauseParser<MessageBuilder> clauses) {
        String flags = "I=([01]) O=([01])";
        clauses.add(
                flags + "(?: as record (\\d+) of (\\d+))?( in a partial list)?( by short address)?",
                (builder, match) -> {
                    boolean placed = match.group(3) != null;
                    Bytes own = match.group(6) == null ? longAddress(builder) : shortAddress(builder);
                    naming(
                            builder,
                            match,
                            own,
                            match.group(5) == null,
                            placed ? number(match, 3) : 2,
                            placed ? number(match, 4) : 3);
                });
        // The list is partial, so a device that gives up before the end learns nothing.
        clauses.add(
                flags + " at the end of a long list",
                (builder, match) -> naming(builder, match, longAddress(builder), false, LONG_LIST, LONG_LIST));
        clauses.add(
                "a (complete|partial) list that omits the device",
                (builder, match) -> omitting(builder, match.group(1), longAddress(builder), 2));
        clauses.add(
                "a (complete|partial) list of nobody",
                (builder, match) -> omitting(builder, match.group(1), longAddress(builder), 0));
        clauses.add(
                "a (complete|partial) list of other short addresses",
                (builder, match) -> omitting(builder, match.group(1), shortAddress(builder), 1));
        clauses.add("a (complete|partial) list of (\\d+) others(?: with (\\d+)-byte addresses)?", (builder, match) -> {
            int size = match.group(3) == null ? LinkQuality.EUI64_SIZE : (int) number(match, 3);
            Bytes like = size == SHORT_SIZE
                    ? shortAddress(builder)
                    : longAddress(builder).concat(longAddress(builder)).slice(0, size);
            omitting(builder, match.group(1), like, number(match, 2));
        });
        clauses.add(
                "an IDR of (\\d+)",
                (builder, match) -> changeRecords(
                        builder,
                        entry -> new LinkQuality.Entry(
                                entry.incoming(),
                                entry.outgoing(),
                                entry.priority(),
                                (int) number(match, 1),
                                entry.address())));
        clauses.add(
                "P=0",
                (builder, match) -> changeRecords(
                        builder,
                        entry -> new LinkQuality.Entry(
                                entry.incoming(), entry.outgoing(), false, entry.idr(), entry.address())));
    }

    private static void naming(
            MessageBuilder builder, MatchResult flags, Bytes own, boolean complete, long position, long count) {
        boolean incoming = flags.group(1).equals("1");
        boolean outgoing = flags.group(2).equals("1");
        List<LinkQuality.Entry> entries = others(own, count - 1, !incoming, !outgoing);
        entries.add((int) position - 1, entry(incoming, outgoing, own));
        builder.put(new LinkQuality(complete, own.length(), entries).toTlv());
    }

    private static void omitting(MessageBuilder builder, String kind, Bytes like, long count) {
        boolean complete = kind.equals("complete");
        builder.put(new LinkQuality(complete, like.length(), others(like, count, complete, complete)).toTlv());
    }

    /** Each differs from the device's address in one byte: the last, the first by its universal bit, and so on. */
    private static List<LinkQuality.Entry> others(Bytes own, long count, boolean incoming, boolean outgoing) {
        List<LinkQuality.Entry> entries = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int at = (i + own.length() - 1) % own.length();
            entries.add(entry(incoming, outgoing, own.flip(at, 2 + i / own.length())));
        }
        return entries;
    }

    private static void changeRecords(MessageBuilder builder, UnaryOperator<LinkQuality.Entry> change) {
        LinkQuality.in(builder.message())
                .ifPresent(list -> builder.put(new LinkQuality(
                                list.complete(),
                                list.addressSize(),
                                list.entries().stream().map(change).toList())
                        .toTlv()));
    }

    private static Bytes longAddress(MessageBuilder builder) {
        return LinkQuality.addressOf(builder.peers().device().eui64());
    }

    private static Bytes shortAddress(MessageBuilder builder) {
        return builder.peers()
                .model()
                .shortAddress()
                .orElseThrow(() -> Undecided.inconclusive("the device has not given its short address"));
    }

    private static LinkQuality.Entry entry(boolean incoming, boolean outgoing, Bytes address) {
        return new LinkQuality.Entry(incoming, outgoing, true, LinkQuality.PERFECT_IDR, address);
    }
}
