package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Findings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The table of labels. Its size, its lifetimes and whom it evicts are the device's choice. */
final class RouteTable {

    /** A stimulus that may give a route which the device has not yet told of. */
    private record Promise(long time, long evictions, TableCapacity.Burst burst) {}

    private final NodeState node;
    private final Timing timing;
    private final TableCapacity capacity;
    private final Set<Route> living = new LinkedHashSet<>();
    private final Map<Long, List<Route>> byLabel = new HashMap<>();
    private final Map<Long, Route> byRequest = new HashMap<>();
    private final Map<Object, Promise> promises = new HashMap<>();
    private final RecentSet<Object> promised;
    private final RecentSet<Route> lingering;

    /** Those that the device has found for itself. Their labels, if they have any, are never sent. */
    private final Set<NextHop> own = new HashSet<>();

    /** Routes that the device may have made without being able to tell of them. */
    private int unseen;

    private long evictions;
    private long unsteadyUntil = Long.MIN_VALUE;

    RouteTable(NodeState node) {
        this.node = node;
        this.capacity = node.capacities.routes();
        this.timing = node.timing;
        this.promised = timing.recentSet(timing.reaction + timing.tolerance);
        this.lingering = timing.recentSet(timing.cleanUp());
    }

    private int taken() {
        return living.size() + own.size() + unseen + promised.size();
    }

    boolean hasRoom() {
        return capacity.takesAnother(taken() + lingering.size());
    }

    /**
     * Notes a stimulus for which the device may make a route.
     *
     * @param tellable whether it can surely send the reply that tells of it
     * @param later whether it may make it only after a wait
     */
    void promise(Object stimulus, boolean tellable, boolean later) {
        if (capacity.mayEvict(taken())) {
            evictions++;
            unsteadyUntil = later ? timing.now() + timing.reaction + timing.tolerance : unsteadyUntil;
        }
        if (!tellable || node.duties.isOverloaded()) {
            unseen++;
        }
        promised.touch(stimulus);
        promises.put(stimulus, new Promise(timing.now(), evictions(), capacity.offered()));
    }

    /** The device has given a label that nothing explains. */
    void loseTrack() {
        unseen++;
        evictions++;
    }

    /** Whether a label that the device was not seen to give may lead somewhere. */
    boolean mayHaveUnseen() {
        return unseen > 0 || promised.size() > 0;
    }

    void addOwn(NextHop onward, Object stimulus) {
        promised.remove(stimulus);
        if (own.add(onward)) {
            living.stream().filter(route -> route.next.contains(onward)).forEach(route -> route.doubted = true);
        }
    }

    Set<NextHop> own() {
        return own;
    }

    void add(Route route, Object stimulus, Findings findings) {
        promised.remove(stimulus);
        Promise promise = promises.remove(stimulus);
        List<Route> namesakes = byLabel.computeIfAbsent(route.label, any -> new ArrayList<>(1));
        Route former = namesakes.stream()
                .filter(each -> each.previous.equals(route.previous))
                .findFirst()
                .orElse(null);
        if (former != null && former.request.equals(route.request) && (promise == null || !former.dead)) {
            former.next.addAll(route.next);
            return;
        }
        if (former != null) {
            replace(former, route, findings);
            namesakes.remove(former);
        }
        findings.held(RuleIds.LABELS);
        // The specification does not say whether a route outlasts another that is so much like it.
        for (Route other : living) {
            other.doubted |= (other.previous.equals(route.previous) && other.address.equals(route.address))
                    || !Collections.disjoint(other.next, route.next);
        }
        if (promise == null) {
            route.doubted = true;
            evictions++;
        } else {
            route.heldUntil = timing.routeLastsUntil(promise.time());
            route.heldSince = promise.evictions();
            promise.burst().taken();
        }
        namesakes.add(route);
        living.add(route);
        byRequest.put(route.request.id, route);
    }

    /** A label that comes again has been freed, unless its route surely lived. Several may share one that leads the same way. */
    private void replace(Route former, Route route, Findings findings) {
        boolean sameWay = former.ends == route.ends && former.next.equals(route.next);
        if (surelyLives(former) && !sameWay) {
            findings.broken(RuleIds.LABELS, "a label of its own for " + route, "that of " + former);
            route.next.addAll(former.next);
            route.doubted = true;
        } else if (sameWay && !former.dead) {
            unseen++;
        }
        living.remove(former);
        lingering.remove(former);
        former.dead = true;
    }

    /** A further reply may move the routes of its request, without a word. */
    void mayMove(PendingRequest request, NextHop onward) {
        for (Route route : living) {
            if (route.request.equals(request)) {
                route.next.add(onward);
                route.doubted = true;
            }
        }
    }

    void doubt(PendingRequest request) {
        doubt(route -> route.request.equals(request));
    }

    void doubt(Predicate<Route> which) {
        living.stream().filter(which).forEach(route -> route.doubted = true);
    }

    /** Grows whenever a route may have been lost. */
    long evictions() {
        return evictions + node.upheavals();
    }

    boolean surelyLives(Route route) {
        return !route.dead
                && !route.doubted
                && route.heldSince == evictions()
                && timing.now() <= route.heldUntil
                && timing.now() > unsteadyUntil;
    }

    /** The latest route from each previous hop that got this label. */
    List<Route> labelled(long label) {
        return byLabel.getOrDefault(label, List.of());
    }

    /** Those that may live, the oldest first. */
    Collection<Route> living() {
        return living;
    }

    /** A device may keep a dead route's entry for a while. */
    void end(Route route) {
        route.dead = true;
        if (living.remove(route)) {
            lingering.touch(route);
        }
        capacity.freed();
    }

    void mayHaveFreed() {
        capacity.freed();
    }

    @Nullable
    Route latestOf(long requestId) {
        return byRequest.get(requestId);
    }
}
