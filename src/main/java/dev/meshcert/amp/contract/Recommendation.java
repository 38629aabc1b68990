package dev.meshcert.amp.contract;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Things that a node only should do, but that some MUSTs are about. Those MUSTs bind no node that never does them. */
public enum Recommendation {
    OFFERS("offers pools"),
    SECOND_OFFERS("has two offers open at once"),
    ASSIGNMENTS("confirms an acceptance"),
    REQUESTS("asks a second time for an address"),
    REJOINING("asks for a new address when it has lost one"),
    ROUTES("uses a route"),
    DATAGRAM("forwards a DATAGRAM"),
    ACKNOWLEDGED_DATAGRAM("forwards an ACKNOWLEDGED_DATAGRAM"),
    DATAGRAM_ACK("forwards a DATAGRAM_ACK"),
    ROUTE_DISCOVERY("forwards a ROUTE_DISCOVERY"),
    ROUTE_REPLY("forwards a ROUTE_REPLY");

    public static final String NONE = "none";

    private final String deed;

    Recommendation(String deed) {
        this.deed = deed;
    }

    /** As it follows "never". */
    public String deed() {
        return deed;
    }

    /** As the value {@code omits} spells it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Set<Recommendation> parse(String labels) {
        Set<Recommendation> named = EnumSet.noneOf(Recommendation.class);
        for (String label : labels.equalsIgnoreCase(NONE) ? new String[0] : labels.split(",", -1)) {
            named.add(Stream.of(values())
                    .filter(known -> known.label().equalsIgnoreCase(label.strip()))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "must be none, or some of " + format(EnumSet.allOf(Recommendation.class)))));
        }
        return named;
    }

    public static String format(Set<Recommendation> some) {
        return some.isEmpty() ? NONE : some.stream().map(Recommendation::label).collect(Collectors.joining(","));
    }
}
