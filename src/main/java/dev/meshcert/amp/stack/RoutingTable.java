package dev.meshcert.amp.stack;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** One route for each destination (section 2.4). When the table is full, the route unused for longest gives way. */
public class RoutingTable {
    private static final int CAPACITY = 1024;

    /**
     * What a table works with.
     *
     * @param neighbours gives the link to an address that is a neighbour's
     * @param alwaysMoves whether a message on another link moves a route even if its path is longer
     */
    public record Context(
            LongSupplier clock, Function<Address, OptionalInt> neighbours, long timeout, boolean alwaysMoves) {
        public long now() {
            return clock.getAsLong();
        }

        public Context withTimeout(long other) {
            return new Context(clock, neighbours, other, alwaysMoves);
        }
    }

    /** The link towards a destination, and how many hops away that is. */
    public record Route(int link, int distance) {}

    private record Entry(Route route, long expiry) {}

    private final Map<Address, Entry> entries = new LinkedHashMap<>();
    private final Context context;

    public RoutingTable(Context context) {
        this.context = context;
    }

    /** A neighbour's route lasts as long as its link (section 2.4); the others time out (section 2.4.3). */
    public Optional<Route> find(Address destination) {
        OptionalInt direct = context.neighbours().apply(destination);
        if (direct.isPresent()) {
            return Optional.of(new Route(direct.getAsInt(), 1));
        }
        return Optional.ofNullable(entries.get(destination))
                .filter(entry -> context.now() < entry.expiry())
                .map(Entry::route);
    }

    /** Finds a route and starts its timeout anew. */
    public Optional<Route> use(Address destination) {
        Optional<Route> route = find(destination);
        if (route.isPresent()) {
            store(destination, route.get());
        }
        return route;
    }

    /** Section 2.4.2: checks the table against the way that a message came. */
    public void learn(Address source, Route heard) {
        Route known = find(source).orElse(heard);
        if (heard.distance() < known.distance() || heard.equals(known)) {
            store(source, heard);
        } else if (context.alwaysMoves() && heard.link() != known.link()) {
            store(source, new Route(heard.link(), known.distance()));
        }
    }

    public void removeVia(int link) {
        entries.values().removeIf(entry -> entry.route().link() == link);
    }

    public void removeTo(AddressSet revoked) {
        entries.keySet().removeIf(revoked::contains);
    }

    public void clear() {
        entries.clear();
    }

    protected void store(Address destination, Route route) {
        entries.remove(destination);
        entries.put(destination, new Entry(route, context.now() + context.timeout()));
        if (entries.size() > CAPACITY) {
            entries.remove(entries.keySet().iterator().next());
        }
    }
}
