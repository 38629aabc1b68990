package dev.meshcert.umesh.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.steps.ClauseParser;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.regex.MatchResult;
import java.util.stream.Stream;

/** An RREP or an RERR as a scenario words it, such as "a reply to request 4711 with label 7 and hops 3". */
public final class MessageClauses {
    private static final int NO_ERROR = -1;

    /** Stands for the id of the request that the scenario is speaking of. */
    private static final long SPOKEN_OF = -1;

    private static final ClauseParser<MessageClauses> CLAUSES = new ClauseParser<MessageClauses>()
            .add("a reply", (phrase, match) -> phrase.id = SPOKEN_OF)
            .add("a reply to request (\\d+)", (phrase, match) -> phrase.id = number(match, 1))
            .add(
                    "a reply to the search for (\\p{XDigit}+)",
                    (phrase, match) -> phrase.sought = Bytes.fromHex(match.group(1)))
            .add("a route error of type ([0-7])", (phrase, match) -> phrase.error = (int) number(match, 1))
            .add("label (\\d+)", (phrase, match) -> phrase.labels.add(number(match, 1)))
            .add("hops (\\d+)", (phrase, match) -> phrase.attributes.add(new Attribute(Metric.HOPS, number(match, 1))))
            .add("cost (\\d+)", (phrase, match) -> phrase.attributes.add(new Attribute(Metric.COST, number(match, 1))))
            .add(
                    "bandwidth (\\d+)",
                    (phrase, match) -> phrase.attributes.add(new Attribute(Metric.BANDWIDTH, number(match, 1))))
            .add(
                    "type (\\d|1[0-5]) (\\d+)",
                    (phrase, match) -> phrase.attributes.add(new Attribute((int) number(match, 1), number(match, 2))))
            .add("its reserved bits set", (phrase, match) -> phrase.reserved = true)
            .add("its extension bits set", (phrase, match) -> phrase.extended = true)
            .add("a second header byte of 0", (phrase, match) -> phrase.longHeader = true)
            .add("a further parameter that is cut short", (phrase, match) -> phrase.cut = true)
            .addWords(DeliveryForm.class, (phrase, transit) -> phrase.transit = transit);

    private final List<Long> labels = new ArrayList<>();
    private final List<Attribute> attributes = new ArrayList<>();
    private long id;
    private Bytes sought = Bytes.EMPTY;
    private int error = NO_ERROR;
    private boolean reserved;
    private boolean extended;
    private boolean longHeader;
    private boolean cut;
    private DeliveryForm transit = DeliveryForm.USUAL;

    private MessageClauses() {}

    static MessageClauses parse(String text) {
        return CLAUSES.read(text, new MessageClauses());
    }

    private static long number(MatchResult match, int group) {
        return Long.parseLong(match.group(group));
    }

    DeliveryForm transit() {
        return transit;
    }

    /** The function gives the id of the device's latest request for an address. */
    Bytes encode(Declarations declared, Discoveries discoveries, ToLongFunction<Bytes> idOfSearch) {
        id = id == SPOKEN_OF ? discoveries.request().id() : id;
        Bytes whole = declared.messages().encode(build(declared.labelParameter(), idOfSearch));
        return cut ? whole.concat(Bytes.of(declared.labelParameter(), 0x80)) : whole;
    }

    private RoutingMessage build(int labelParameter, ToLongFunction<Bytes> idOfSearch) {
        if (error == NO_ERROR) {
            return new Reply(
                    sought.isEmpty() ? id : idOfSearch.applyAsLong(sought),
                    labels.isEmpty() ? 1 : labels.get(0),
                    marked(attributes.stream(), 0x07),
                    spare(0x0f));
        }
        return new RouteError(
                error,
                marked(
                        Stream.concat(
                                attributes.stream(),
                                labels.stream().map(label -> new Attribute(labelParameter, label))),
                        0x70),
                spare(0x01));
    }

    private List<Attribute> marked(Stream<Attribute> items, int reservedBits) {
        int bits = (reserved ? reservedBits : 0) | (extended ? RoutingMessage.EXTENSION_BIT : 0);
        return items.map(item -> item.withReserved(bits)).toList();
    }

    private Bytes spare(int reservedBits) {
        int first = reserved ? reservedBits : 0;
        return longHeader ? Bytes.of(first, 0) : reserved ? Bytes.of(first) : Bytes.EMPTY;
    }
}
