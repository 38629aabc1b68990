package dev.meshcert.amp.model;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.model.RecentMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes that the device may have (sections 2.4 to 2.4.3). Each destination has a few candidates, one of which is
 * in the device's table, unless it may have none. Where a message goes narrows them down again.
 */
final class RouteBeliefs {
    /** Room that every device has besides its neighbours. */
    private static final int FEWEST_ROUTES = 8;

    private static final int FEWEST_NEIGHBOURS = 4;
    private static final int MOST_ENTRIES = 2048;
    private static final int MOST_CANDIDATES = 16;

    /** The link of a candidate of which nothing is known. */
    private static final int ANY = Integer.MIN_VALUE;

    /** The kind of message from which a route is learnt. */
    enum Teacher {
        DISCOVERY("AMP-2.4.1-12"),
        REPLY("AMP-2.4.1-9"),
        FOR_DEVICE("AMP-2.4.1-9"),
        OTHER("AMP-2.4.2-1");

        private final String makesRoute;

        Teacher(String makesRoute) {
            this.makesRoute = makesRoute;
        }
    }

    private record Candidate(int link, int distance, long surelyUntil, long perhapsUntil) {}

    /** Why a destination has no route any more, and where that led. */
    record Removal(List<String> rules, Set<Integer> links) {}

    /** What is known of one destination. */
    private static final class Entry {
        List<Candidate> candidates = List.of();
        boolean mayLack = true;
        /** The rules by which the route is as it is. */
        List<String> rules = List.of();

        /** The rules by which it was made. */
        List<String> madeBy = List.of();

        /** The rules by which it has outlived its first timeout. */
        List<String> keptBy = List.of();

        long madeAt = Clock.LONG_AGO;
        long heardAt = Clock.LONG_AGO;
        long changedAt = Clock.LONG_AGO;

        /** Until then, a longer route may lie beneath that of a neighbour, and come out when the neighbour goes. */
        long hiddenUntil = Clock.LONG_AGO;

        int version;
        int overflowsSeen;
        boolean fromFormerPlace;
    }

    /**
     * How the device may route one message.
     *
     * @param links the link of each candidate
     * @param rules by which the route is as it is
     * @param presence those by which there is a route at all
     */
    record Way(
            Address destination,
            Set<Integer> links,
            boolean mayLack,
            int distance,
            List<String> rules,
            List<String> presence,
            @Nullable Removal removal) {
        boolean isUnknown() {
            return links.contains(ANY);
        }

        boolean isCertain() {
            return !mayLack && !isUnknown();
        }
    }

    private final Clock clock;
    private final boolean alwaysMoves;
    private final boolean routing;
    private final Map<Address, Entry> entries = new HashMap<>();
    private final RecentMap<Address, Removal> removals = new RecentMap<>(256);
    private long nextSweep = Clock.FOREVER;
    private int versions;
    private int overflows;
    private long forgetfulUntil = Clock.LONG_AGO;

    RouteBeliefs(Clock clock, boolean routing, boolean alwaysMoves) {
        this.clock = clock;
        this.routing = routing;
        this.alwaysMoves = alwaysMoves;
    }

    /** The table starts empty after a restart (section 2.4). */
    void follow(RouteBeliefs beforeRestart) {
        beforeRestart.entries.forEach(
                (destination, entry) -> noteRemoval(destination, entry.candidates, List.of("AMP-2.4-2")));
    }

    Way find(Address destination) {
        Entry entry = current(destination);
        Set<Integer> links = new TreeSet<>();
        int distance = Integer.MAX_VALUE;
        List<String> presence = clock.due() - entry.madeAt >= clock.routeTimeout * 3 / 4 && !entry.keptBy.isEmpty()
                ? entry.keptBy
                : entry.madeBy;
        for (Candidate candidate : entry.candidates) {
            links.add(candidate.link());
            distance = Math.min(distance, candidate.distance());
            if (candidate.surelyUntil() >= Clock.FOREVER) {
                presence = List.of(clock.now - entry.madeAt > clock.routeTimeout / 2 ? "AMP-2.4-3" : "AMP-2.4-d1");
            }
        }
        return new Way(destination, links, entry.mayLack, distance, entry.rules, presence, removals.get(destination));
    }

    /** Whether the route has not changed for so long that an action, which may overtake frames, finds it so. */
    boolean isUnchangedSince(Address destination, long time) {
        Entry entry = entries.get(destination);
        return entry == null || entry.changedAt < time;
    }

    /** Whether some route that the device may have is shorter than this. */
    boolean mayBeShorter(Address source, int distance) {
        return current(source).candidates.stream().anyMatch(known -> known.distance() < distance);
    }

    boolean isSurelyShorter(Address source, int distance) {
        Entry entry = current(source);
        return !entry.mayLack
                && entry.candidates.stream().allMatch(known -> known.link() != ANY && known.distance() < distance);
    }

    /**
     * A message has come from a source (section 2.4.2).
     *
     * @param certain whether every lawful device learns from it
     */
    void hear(Address source, int link, int distance, boolean certain, Teacher teacher, int neighbours) {
        Entry entry = current(source);
        // A node may take the sender of a message with a hop count of 0 for a neighbour, whose route never times out.
        Candidate heard = new Candidate(link, distance, surelyUntil(), distance == 1 ? Clock.FOREVER : perhapsUntil());
        List<Candidate> next = new ArrayList<>();
        for (Candidate known : entry.candidates) {
            update(known, heard, certain, teacher, next);
            explain(entry, known, heard, teacher);
            if ((known.distance() == 1) != (distance == 1) && known.link() != link) {
                entry.hiddenUntil = perhapsUntil();
            }
        }
        boolean wasLacking = entry.mayLack;
        if (wasLacking) {
            next.add(heard);
            entry.madeBy = List.of(teacher.makesRoute, "AMP-2.4.2-2");
            entry.rules = entry.candidates.isEmpty() ? entry.madeBy : entry.rules;
            entry.keptBy = List.of();
            entry.madeAt = clock.now;
        }
        entry.mayLack = !routing || (!certain && wasLacking);
        // A route over this link is now no longer one that should have been removed.
        removals.computeIfPresent(source, (key, removal) -> removal.links().contains(link) ? null : removal);
        entry.fromFormerPlace = false;
        entry.heardAt = clock.now;
        store(source, entry, next);
        if (wasLacking && isOverfull(neighbours)) {
            overflows++;
        }
    }

    /** Adds what one candidate may become. */
    private void update(Candidate known, Candidate heard, boolean certain, Teacher teacher, List<Candidate> next) {
        boolean shorter = heard.distance() < known.distance();
        boolean moves = alwaysMoves && heard.link() != known.link();
        // A neighbour's route may be kept apart from the table, and a detour may be dropped unread.
        boolean mayStay = known.link() == ANY
                || known.perhapsUntil() >= Clock.FOREVER
                || (teacher == Teacher.DISCOVERY && heard.distance() > known.distance());
        if (!certain || mayStay || !(shorter || moves)) {
            next.add(prolonged(known, known.surelyUntil()));
        }
        if (shorter || moves || (heard.distance() == known.distance() && heard.link() != known.link())) {
            next.add(heard);
        } else if (heard.link() == known.link() && known.distance() > 1) {
            // The draft is silent on a higher count over the route's own link.
            next.add(new Candidate(heard.link(), heard.distance(), known.surelyUntil(), heard.perhapsUntil()));
        }
        if (moves && !shorter) {
            next.add(new Candidate(
                    heard.link(),
                    known.distance(),
                    Math.min(known.surelyUntil(), surelyUntil()),
                    Math.max(known.perhapsUntil(), perhapsUntil())));
        }
    }

    /** The draft states the update of a route in several places, so a neglect of it breaks them all. */
    private static void explain(Entry entry, Candidate known, Candidate heard, Teacher teacher) {
        boolean shorter = heard.distance() < known.distance();
        if (shorter) {
            entry.keptBy = List.of("AMP-2.4.1-11");
        }
        if (heard.link() != known.link() && heard.distance() == known.distance()) {
            entry.rules = List.of("AMP-2.4.1-6");
        } else if (heard.link() != known.link()) {
            entry.rules = Stream.of(
                            "AMP-2.4.2-5",
                            "AMP-2.4.1-10",
                            shorter ? "AMP-2.4.1-8" : "",
                            teacher == Teacher.REPLY ? "AMP-2.4.1-5" : "")
                    .filter(rule -> !rule.isEmpty())
                    .toList();
        } else if (shorter) {
            entry.rules = List.of("AMP-2.4.1-10");
        }
    }

    /**
     * The device has met a neighbour.
     *
     * @param lasting whether that was in an acquisition, so that the route must not time out (section 2.4)
     */
    void meet(Address neighbour, int link, boolean certain, boolean lasting, int neighbours) {
        hear(neighbour, link, 1, certain, Teacher.OTHER, neighbours);
        Entry entry = current(neighbour);
        if (certain && lasting && routing && entry.candidates.size() == 1) {
            entry.candidates = List.of(new Candidate(link, 1, Clock.FOREVER, Clock.FOREVER));
            entry.mayLack = false;
            entry.madeAt = clock.now;
        }
    }

    /** The route has been used. Its timeout restarts for certain only on links that the test takes. */
    void use(Address destination, IntPredicate surely) {
        Entry entry = current(destination);
        if (entry.candidates.isEmpty()) {
            return;
        }
        List<Candidate> next = new ArrayList<>(entry.candidates.size());
        for (Candidate known : entry.candidates) {
            boolean restarts = surely.test(known.link()) && surelyUntil() > known.surelyUntil();
            next.add(prolonged(known, restarts ? surelyUntil() : known.surelyUntil()));
            if (restarts) {
                entry.keptBy = List.of("AMP-2.4-1", "AMP-2.4.1-11");
            }
        }
        entry.candidates = next;

        entry.version = ++versions;
        entries.putIfAbsent(destination, entry);
    }

    /** The version of what is known of a destination, which any message from or for it changes. */
    int version(Address destination) {
        Entry entry = entries.get(destination);
        return entry == null ? 0 : entry.version;
    }

    /** A message has shown the route to be on this link, or, with none, that there is no route. */
    void narrow(Address destination, int version, OptionalInt link) {
        Entry entry = entries.get(destination);
        if (entry != null
                && entry.version == version
                && routing
                && entry.candidates.stream().noneMatch(known -> known.link() == ANY)) {
            // A neighbour's route may be hidden by another, or found again on the link.
            entry.candidates = entry.candidates.stream()
                    .filter(known -> known.perhapsUntil() >= Clock.FOREVER
                            || (link.isPresent() && known.link() == link.getAsInt()))
                    .toList();
            entry.mayLack = link.isEmpty() || entry.candidates.isEmpty();
        }
    }

    /** After a breach, nothing is known of this destination until its route has timed out. */
    void forget(Address destination) {
        Entry entry = current(destination);
        entry.mayLack = true;
        store(
                destination,
                entry,
                Stream.concat(entry.candidates.stream(), Stream.of(unknown())).toList());
    }

    /** The device may have removed these routes. */
    void doubt(Predicate<Address> destinations, IntPredicate links) {
        entries.forEach((destination, entry) -> {
            if (destinations.test(destination)
                    && entry.candidates.stream().anyMatch(known -> links.test(known.link()))) {
                if (clock.now <= entry.hiddenUntil
                        && entry.candidates.stream().noneMatch(known -> known.link() == ANY)) {
                    entry.candidates = Stream.concat(entry.candidates.stream(), Stream.of(unknown()))
                            .toList();
                }
                entry.mayLack = true;
                entry.changedAt = clock.now;
                entry.version = ++versions;
            }
        });
    }

    /**
     * The device must have removed these routes (section 2.4.3).
     *
     * @param mayOvertake whether the cause is a link change, which a device may see before frames that came earlier
     */
    void remove(Predicate<Address> destinations, IntPredicate links, List<String> rules, boolean mayOvertake) {
        entries.forEach((destination, entry) -> {
            if (!destinations.test(destination)) {
                return;
            }
            List<Candidate> gone = entry.candidates.stream()
                    .filter(known -> links.test(known.link()))
                    .toList();
            if (gone.isEmpty()) {
                return;
            }
            List<Candidate> left = new ArrayList<>(entry.candidates);
            left.removeAll(gone);
            if (mayOvertake && (!clock.isSettled(entry.heardAt) || clock.now <= entry.hiddenUntil)) {
                left.add(unknown());
            }
            noteRemoval(destination, gone, rules);
            entry.candidates = left;
            entry.mayLack = true;
            entry.changedAt = clock.now;
            entry.version = ++versions;
            nextSweep = clock.now;
        });
    }

    /** The node has lost its address. Its table may go now, and must have gone when it joins again. */
    void leavePlace() {
        entries.values().forEach(entry -> entry.fromFormerPlace = clock.isSettled(entry.heardAt));
        doubt(destination -> true, link -> true);
    }

    /** Neighbours are the same as before, and so may be the routes to them. */
    void joinAgain(boolean certain) {
        doubt(destination -> true, link -> true);
        if (certain) {
            remove(
                    destination -> Objects.requireNonNull(entries.get(destination)).fromFormerPlace
                            && Objects.requireNonNull(entries.get(destination)).candidates.stream()
                                    .allMatch(known -> known.distance() > 1),
                    link -> true,
                    List.of("AMP-2.4-2"),
                    false);
        }
    }

    /** The entry as of now. It is in the map only if it has been stored. */
    private Entry current(Address destination) {
        Entry entry = entries.get(destination);
        if (entry == null) {
            entry = new Entry();
            entry.candidates = clock.now <= forgetfulUntil ? List.of(unknown()) : List.of();
        }
        expire(destination, entry);
        for (Candidate known : entry.candidates) {
            entry.mayLack |= clock.due() >= known.surelyUntil()
                    || (entry.overflowsSeen != overflows && known.surelyUntil() < Clock.FOREVER);
        }
        entry.overflowsSeen = overflows;
        return entry;
    }

    private void expire(Address destination, Entry entry) {
        for (Candidate known : entry.candidates) {
            if (known.perhapsUntil() < clock.now) {
                noteRemoval(destination, entry.candidates, List.of("AMP-2.4.3-1"));
                entry.candidates = entry.candidates.stream()
                        .filter(other -> other.perhapsUntil() >= clock.now)
                        .toList();
                entry.mayLack = true;
                return;
            }
        }
    }

    private void store(Address destination, Entry entry, List<Candidate> candidates) {
        List<Candidate> merged = new ArrayList<>(candidates.size());
        for (Candidate next : candidates) {
            merge(merged, next);
        }
        entry.candidates = merged.size() <= MOST_CANDIDATES
                ? merged
                : List.of(new Candidate(
                        ANY,
                        0,
                        Clock.LONG_AGO,
                        merged.stream().mapToLong(Candidate::perhapsUntil).max().orElseThrow()));
        entry.changedAt = clock.now;

        entry.version = ++versions;
        entries.put(destination, entry);
        nextSweep = Math.min(nextSweep, perhapsUntil());
        if (entries.size() > MOST_ENTRIES) {
            entries.clear();
            forgetfulUntil = Clock.FOREVER;
        }
    }

    private static void merge(List<Candidate> merged, Candidate next) {
        for (int i = 0; i < merged.size(); i++) {
            Candidate same = merged.get(i);
            if (same.link() == next.link() && same.distance() == next.distance()) {
                merged.set(
                        i,
                        new Candidate(
                                same.link(),
                                same.distance(),
                                Math.min(same.surelyUntil(), next.surelyUntil()),
                                Math.max(same.perhapsUntil(), next.perhapsUntil())));
                return;
            }
        }
        merged.add(next);
    }

    /** Whether a small table can be full, so that any route may have given way or the new one found no room. */
    private boolean isOverfull(int neighbours) {
        int room = FEWEST_ROUTES + Math.min(neighbours, FEWEST_NEIGHBOURS);
        if (entries.size() > room && clock.now >= nextSweep) {
            entries.forEach(this::expire);
            entries.values().removeIf(entry -> entry.candidates.isEmpty() && clock.isSettled(entry.changedAt));
            nextSweep = clock.now + 1 + clock.routeTimeout / 8;
        }
        return entries.size() > room;
    }

    private void noteRemoval(Address destination, List<Candidate> gone, List<String> rules) {
        if (!gone.isEmpty()) {
            removals.renew(
                    destination,
                    new Removal(rules, gone.stream().map(Candidate::link).collect(Collectors.toSet())));
        }
    }

    private Candidate prolonged(Candidate known, long surelyUntil) {
        return new Candidate(
                known.link(), known.distance(), surelyUntil, Math.max(known.perhapsUntil(), perhapsUntil()));
    }

    private Candidate unknown() {
        return new Candidate(ANY, 0, Clock.LONG_AGO, perhapsUntil());
    }

    /** A route lives at least three quarters of the declared timeout. */
    private long surelyUntil() {
        return clock.now + (clock.routeTimeout == Clock.FOREVER ? 0 : clock.routeTimeout * 3 / 4);
    }

    private long perhapsUntil() {
        return clock.due() + clock.routeTimeout;
    }
}
