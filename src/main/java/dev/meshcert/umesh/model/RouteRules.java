package dev.meshcert.umesh.model;

import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** "RERR messages": where labelled data goes, and who is told of a label or a link that no longer works. */
final class RouteRules {
    private static final int ERROR_SIZE = 2 + Dialect.MAX_INTEGER_SIZE;

    /** Data that came with a label, and what the table allowed at that time. */
    private static final class Lookup {
        final Neighbour sender;
        final long label;
        final long time;
        final long evictions;
        final Set<NextHop> mayGoOn = new HashSet<>();
        boolean mayEnd;
        boolean mayDoAnything;

        /** The sender's route with that label, if it may live. */
        @Nullable
        Route route;

        boolean sure;

        Lookup(Neighbour sender, long label, long time, long evictions) {
            this.sender = sender;
            this.label = label;
            this.time = time;
            this.evictions = evictions;
        }
    }

    /** An error that a route's previous hop is owed. */
    private record Notice(Route route, boolean ofBrokenLink) {}

    private final NodeState node;
    private final Timing timing;
    private final RouteTable routes;
    private final int labelParameter;
    private final RecentSet<Lookup> lookups;

    /** Labels that an error may name although a living route has them, since they had another meaning just now. */
    private final RecentSet<Long> reportable;

    private final RecentSet<Route> owedNotice;
    /** The routes that an error has named which the device was to ignore. */
    private final Map<Route, AllowedReaction> spared = new HashMap<>();

    private long sparedAt;
    private long lastError = Long.MIN_VALUE / 2;

    RouteRules(NodeState node, RouteTable routes) {
        this.node = node;
        this.timing = node.timing;
        this.routes = routes;
        this.labelParameter = (int) node.profile.number(Terms.LABEL_PARAMETER);
        this.lookups = timing.recentSet(timing.memory());
        this.reportable = timing.recentSet(timing.memory());
        this.owedNotice = timing.recentSet(timing.cleanUp() + timing.memory());
    }

    void dataArrived(Tid stid, long label) {
        spared.clear();
        Neighbour sender = node.neighbours.meet(stid);
        Lookup lookup = new Lookup(sender, label, timing.now(), routes.evictions());
        boolean ofAnother = false;
        for (Route route : routes.labelled(label)) {
            if (!route.dead) {
                lookup.mayGoOn.addAll(route.next);
                lookup.mayEnd |= route.ends;
                lookup.route = route.previous.equals(sender) ? route : lookup.route;
                ofAnother |= !route.previous.equals(sender);
            }
        }
        Route route = lookup.route;
        lookup.sure = route != null && routes.surelyLives(route);
        if (route != null && lookup.sure) {
            lookup.mayGoOn.retainAll(route.next);
            lookup.mayEnd = route.ends;
        } else {
            lookup.mayGoOn.addAll(routes.own());
            lookup.mayDoAnything = routes.mayHaveUnseen();
            reportable.touch(label);
        }
        lookups.touch(lookup);
        boolean excused = node.duties.isOverloaded() || !sender.isReachable();
        if (route != null && lookup.sure) {
            node.duties.expect(
                    lookup,
                    AllowedReaction.owed(RuleIds.LABELS, "").excusedIf(excused),
                    () -> "data to follow " + route);
            return;
        }
        // As in AODV, a node may limit the rate of its errors.
        excused |= ofAnother || !canReport(sender) || timing.now() - lastError < timing.reaction + timing.tolerance;
        lastError = route == null ? timing.now() : lastError;
        node.duties.expect(
                lookup,
                AllowedReaction.owed(RuleIds.INVALID_LABEL, "").excusedIf(excused),
                () -> (route == null ? "" : "data to follow " + route + ", or ") + "an RERR to " + sender
                        + " for the invalid label " + label);
    }

    private boolean canReport(Neighbour to) {
        return node.canRoute(to, ERROR_SIZE) && node.canRoute(null, ERROR_SIZE);
    }

    /** For the events {@code switched} and {@code arrived}. */
    void dataWent(Output.Event event, Findings findings) {
        Fields fields = event.fields();
        long label = Formats.integer(fields, Field.LABEL);
        Predicate<Lookup> allows = lookup -> lookup.mayEnd;
        if (event.name().equals(Events.SWITCHED)) {
            Tid dtid = Formats.tid(fields, Field.DTID);
            long out = Formats.integer(fields, Field.OUT);
            allows = lookup -> lookup.mayGoOn.stream().anyMatch(onward -> onward.isNamed(dtid, out));
        }
        List<Lookup> asked = lookups.members().stream()
                .filter(lookup -> lookup.label == label)
                .toList();
        List<Lookup> causes =
                asked.stream().filter(allows.or(lookup -> lookup.mayDoAnything)).toList();
        if (causes.isEmpty()) {
            Route route = asked.isEmpty() ? null : asked.get(asked.size() - 1).route;
            asked.forEach(node.duties::waive);
            findings.broken(
                    route == null ? RuleIds.INVALID_LABEL : RuleIds.LABELS,
                    route == null
                            ? "no data to go anywhere under label " + label + ", which has no living route"
                            : "data to follow " + route,
                    event.name() + " " + fields);
            return;
        }
        Lookup cause = settle(causes, findings);
        Route route = cause.route;
        if (route != null
                && asked.size() == 1
                && !cause.sure
                && allows.test(cause)
                && routes.labelled(label).size() == 1
                && !cause.mayDoAnything) {
            route.heldSince = cause.evictions;
            route.heldUntil = Math.max(route.heldUntil, cause.time - timing.tolerance);
        }
    }

    private Lookup settle(List<Lookup> causes, Findings findings) {
        Lookup cause = causes.stream().filter(node.duties::isOwed).findFirst().orElse(causes.get(0));
        lookups.remove(cause);
        node.duties.done(cause, findings);
        return cause;
    }

    /** Each route may have an error of its own, and each error a whole reaction time. */
    void linkBroke(Neighbour lost) {
        spared.clear();
        List<Route> crossing =
                routes.living().stream().filter(route -> route.mayLeadTo(lost)).toList();
        long span = (crossing.size() + node.duties.backlog()) * timing.reaction;
        for (Route route : crossing) {
            reportable.touch(route.label);
            if (routes.surelyLives(route)
                    && route.surelyLeadsTo(lost)
                    && canReport(route.previous)
                    && !node.duties.isOverloaded()
                    && routes.labelled(route.label).size() == 1) {
                owe(new Notice(route, true), span, "a broken link");
            } else {
                node.duties.expect(new Notice(route, true), AllowedReaction.FREE, () -> "");
            }
        }
        crossing.stream().filter(route -> route.surelyLeadsTo(lost)).forEach(routes::end);
        disturb(lost);
        for (Route route : routes.living()) {
            if (route.previous.equals(lost)) {
                // A node may tell the next hop as well, under its label.
                route.next.forEach(onward -> reportable.touch(onward.label()));
            }
        }
        routes.mayHaveFreed();
    }

    private void owe(Notice notice, long span, String news) {
        Route route = notice.route();
        owedNotice.touch(route);
        node.duties.expect(notice, AllowedReaction.FREE, () -> "");
        node.duties.expectWithin(
                notice,
                span,
                notice.ofBrokenLink() ? RuleIds.BROKEN_LINK : RuleIds.ERROR_TRAVELS,
                () -> "an RERR for " + news + " on " + route);
    }

    /** Something has happened to a neighbour for which a device may end the routes from or through it. */
    void disturb(Neighbour neighbour) {
        routes.doubt(route -> route.previous.equals(neighbour) || route.mayLeadTo(neighbour));
    }

    /** What a node does with an error is the suite's choice, so every route that it may mean is in doubt. */
    void received(Neighbour sender, @Nullable RouteError error, AllowedReaction admission) {
        if (error != null) {
            spared.clear();
        }
        List<Long> labels = error == null ? List.of() : error.labels(labelParameter);
        boolean plain = error != null
                && error.error() <= RouteError.BROKEN_LINK
                && error.spare().isEmpty()
                && !labels.isEmpty()
                && error.parameters().stream().allMatch(each -> each.reserved() == 0 && each.type() == labelParameter);
        List<Route> meant = routes.living().stream()
                .filter(route -> !plain
                        || labels.contains(route.label)
                        || route.next.stream().anyMatch(onward -> labels.contains(onward.label())))
                .toList();
        node.duties.waiveIf(stimulus -> stimulus instanceof ReceivedReply || stimulus instanceof Lookup);
        long span = (meant.size() + node.duties.backlog()) * timing.reaction;
        for (Route route : meant) {
            reportable.touch(route.label);
            if (plain
                    && admission.isCertain()
                    && routes.surelyLives(route)
                    && route.surelyLeadsTo(sender)
                    && canReport(route.previous)
                    && route.next.stream().allMatch(onward -> labels.contains(onward.label()))) {
                owe(new Notice(route, false), span, "what its next hop reported");
            }
            route.doubted = true;
        }
        labels.forEach(reportable::touch);
        sender.troubled();
        routes.mayHaveFreed();
    }

    /** An error for one of its routes that follows at once is put down to it. */
    void ignored(Neighbour sender, RouteError error, AllowedReaction ban) {
        spared.clear();
        sparedAt = timing.now();
        List<Long> labels = error.labels(labelParameter);
        for (Route route : routes.living()) {
            if (routes.surelyLives(route)
                    && route.surelyLeadsTo(sender)
                    && !reportable.contains(route.label)
                    && route.next.stream().allMatch(onward -> labels.contains(onward.label()))) {
                spared.put(route, ban);
            }
        }
    }

    void sent(RouteError error, Header header, Findings findings) {
        Tid dtid = header.dtid();
        lastError = timing.now();
        for (long label : error.labels(labelParameter)) {
            for (Route route : List.copyOf(owedNotice.members())) {
                if (route.label == label && reaches(dtid, route.previous)) {
                    node.duties.done(new Notice(route, false), findings);
                    if (error.error() == RouteError.BROKEN_LINK) {
                        node.duties.done(new Notice(route, true), findings);
                        owedNotice.remove(route);
                    }
                }
            }
            if (error.error() == RouteError.INVALID_LABEL) {
                answersData(label, dtid, findings);
            }
            for (Route route : routes.labelled(label)) {
                if (reaches(dtid, route.previous)) {
                    judgeNaming(route, error, findings);
                }
            }
        }
    }

    private static boolean reaches(@Nullable Tid dtid, Neighbour neighbour) {
        return dtid == null || neighbour.hasHad(dtid);
    }

    private void answersData(long label, @Nullable Tid dtid, Findings findings) {
        List<Lookup> causes = lookups.members().stream()
                .filter(lookup -> lookup.label == label && !lookup.sure && reaches(dtid, lookup.sender))
                .toList();
        if (causes.isEmpty()) {
            return;
        }
        Route route = settle(causes, findings).route;
        // It may as well be a repeat, or be meant for another neighbour.
        if (route != null
                && causes.size() == 1
                && dtid != null
                && !route.doubted
                && routes.labelled(label).size() == 1
                && !routes.mayHaveUnseen()
                && !route.previous.isRenamed()) {
            routes.end(route);
        }
    }

    private void judgeNaming(Route route, RouteError error, Findings findings) {
        if (route.dead) {
            node.duties.seen(new Notice(route, true));
            return;
        }
        AllowedReaction ban = spared.remove(route);
        if (ban != null
                && timing.now() - sparedAt <= timing.reaction
                && (ban.isPossible() || routes.surelyLives(route))) {
            findings.broken(ban.requirement(), "no effect of an error which " + ban.reason(), Dissection.spell(error));
        } else if (routes.surelyLives(route)
                && error.error() <= RouteError.BROKEN_LINK
                && !reportable.contains(route.label)) {
            findings.broken(
                    error.error() == RouteError.BROKEN_LINK ? RuleIds.BROKEN_LINK : RuleIds.INVALID_LABEL,
                    "no error for " + route + ", which still works",
                    Dissection.spell(error));
        }
        route.doubted = true;
    }
}
