package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.protocol.Findings;
import dev.meshcert.text.Durations;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Section 6.9: each value takes effect when its own delay has passed, and only if it came in a lawful Update. */
final class UpdateRules {
    /** A clock may be off by one part in this many. */
    private static final int DRIFT = 200;

    private static final long COARSEST_TICK = 100;

    /** A device is taken to have room for one change of each parameter, or for two of one. */
    private static final int CERTAIN_ROOM = 4;

    private static final int CERTAIN_ROOM_PER_PARAMETER = 2;
    private static final long LONGEST_CERTAIN_DELAY = 3_600_000;

    /** Duties that fall due later than this are not waited for at the end of a walk. */
    private static final long LONGEST_AWAITED_DELAY = 10_000;

    private static final int MOST_REMEMBERED = 256;

    /** One value that the device has been given. */
    private static final class Change {
        final NetworkParameter parameter;
        final long givenAt;
        final @Nullable Flaw flaw;
        long earliest;
        long latest;
        boolean owed;

        /** False for one that the draft gives no time: the device's own, or one from before a restart. */
        boolean timed = true;

        boolean own;

        /** The Update that brought it, and its sender's {@link Neighbour#disturbances} then. */
        @Nullable
        IncomingMessage update;

        int disturbances;

        Change(NetworkParameter parameter, long givenAt, @Nullable Flaw flaw) {
            this.parameter = parameter;
            this.givenAt = givenAt;
            this.flaw = flaw;
        }

        boolean is(int id, Bytes value) {
            return parameter.id() == id && parameter.value().equals(value);
        }

        String name() {
            return parameter.title() + " " + parameter.value();
        }
    }

    private final Declarations declared;
    private final Consumer<IncomingMessage> onTaken;
    private final List<Change> pending = new ArrayList<>();

    /** Those that are flawed, in effect or overdue; the newest first. */
    private final Deque<Change> past = new ArrayDeque<>();

    private final Map<Integer, Bytes> current = new HashMap<>();
    private final Map<Integer, Long> changedAt = new HashMap<>();

    private final Set<Integer> shownIds = new HashSet<>();

    /** Set once the device may have read values that the model could not. */
    private boolean unsure;

    private long occupiedUntil = Declarations.NEVER;

    /** @param onTaken is told of an Update that the device has shown to have taken */
    UpdateRules(Declarations declared, Consumer<IncomingMessage> onTaken) {
        this.onTaken = onTaken;
        this.declared = declared;
    }

    /** Channels and flags have so few values that one alone does not tell where it came from. */
    private static boolean isTelling(int id, Bytes value) {
        return id != NetworkParameter.CHANNEL && value.length() >= 2;
    }

    void received(IncomingMessage incoming) {
        List<NetworkParameter> parameters = NetworkParameter.in(incoming.message());
        Flaw flaw = incoming.flaw();
        boolean update = incoming.message().is(Command.UPDATE);
        boolean owed = update
                && incoming.isTaken()
                && incoming.sender().isLinked()
                && declared.has(Names.UPDATES)
                && parameters.stream().allMatch(this::isUsual);
        if (flaw == null || !flaw.binding()) {
            supersede(parameters);
        }
        List<Change> changes = new ArrayList<>();
        for (NetworkParameter parameter : parameters) {
            Change change = timed(parameter, incoming.time(), flaw);
            change.timed = update;
            change.update = incoming;
            change.disturbances = incoming.sender().disturbances;
            change.owed = owed && !parameter.value().equals(current.get(parameter.id()));
            changes.add(change);
        }
        if (flaw != null) {
            changes.forEach(this::remember);
            // A device that takes this Update against a recommendation has less room for the next.
            occupiedUntil = flaw.binding()
                    ? occupiedUntil
                    : changes.stream().mapToLong(change -> change.latest).reduce(occupiedUntil, Math::max);
            return;
        }
        pending.addAll(changes);
        limitDuties(changes, incoming.time());
    }

    private Change timed(NetworkParameter parameter, long time, @Nullable Flaw flaw) {
        Change change = new Change(parameter, time, flaw);
        long drift = parameter.delay() / DRIFT;
        change.earliest = time + parameter.delay() - drift - Math.min(declared.lag, COARSEST_TICK + declared.tolerance);
        change.latest = time + parameter.delay() + drift + declared.lag;
        return change;
    }

    private boolean isUsual(NetworkParameter parameter) {
        Bytes value = parameter.value();
        return declared.hasParameter(parameter.id())
                && parameter.isDefined()
                && parameter.delay() <= LONGEST_CERTAIN_DELAY
                && switch (parameter.id()) {
                    case NetworkParameter.CHANNEL -> value.at(0) == 0 && value.at(1) >= 11 && value.at(1) <= 26;
                    case NetworkParameter.PAN_ID -> value.at(0) != 0xff && value.at(0) != 0;
                    case NetworkParameter.PERMIT_JOINING -> value.at(0) <= 1;
                    default -> value.length() >= 4 && value.length() <= 8;
                };
    }

    /** A later message for a parameter may cancel the changes that are waiting, or leave them. */
    private void supersede(List<NetworkParameter> parameters) {
        for (Change change : pending) {
            change.owed &= parameters.stream().noneMatch(later -> later.id() == change.parameter.id());
        }
    }

    /** A device that is out of room may drop any change, and one may be overwritten before it shows. */
    private void limitDuties(List<Change> added, long now) {
        List<Change> waiting = pending.stream()
                .filter(change -> change.latest != Long.MAX_VALUE)
                .toList();
        boolean overfull = waiting.size() > CERTAIN_ROOM || now <= occupiedUntil;
        for (Change change : added) {
            List<Change> rivals = waiting.stream()
                    .filter(other -> !other.equals(change) && other.parameter.id() == change.parameter.id())
                    .toList();
            change.owed &= rivals.size() < CERTAIN_ROOM_PER_PARAMETER
                    && rivals.stream()
                            .noneMatch(other -> other.parameter.value().equals(change.parameter.value())
                                    || (other.earliest <= change.latest && change.earliest <= other.latest))
                    && (rivals.isEmpty() || change.parameter.id() != NetworkParameter.PERMIT_JOINING);
        }
        if (overfull) {
            pending.forEach(change -> change.owed = false);
        }
        if (pending.size() > MOST_REMEMBERED) {
            mayHaveReadAnything();
        }
    }

    /** The device was told to announce a value. The draft does not say that it takes it itself. */
    void announced(long time, NetworkParameter parameter) {
        supersede(List.of(parameter));
        Change change = timed(parameter, time, null);
        change.timed = false;
        change.own = true;
        change.latest += declared.answerWindow;
        pending.add(change);
        limitDuties(List.of(), time);
    }

    void mayHaveReadAnything() {
        unsure = true;
        pending.clear();
    }

    /** A device may keep its waiting changes across a restart, and report the values that it has stored. */
    void restarted() {
        for (Change change : pending) {
            change.owed = false;
            change.timed = false;
            change.own = false;
            change.latest = Long.MAX_VALUE;
        }
        past.removeIf(change -> change.flaw == null
                || !isTelling(change.parameter.id(), change.parameter.value())
                || !change.flaw.binding()
                || wasLawfullyGiven(change.parameter.id(), change.parameter.value()));
        current.clear();
    }

    private boolean wasLawfullyGiven(int id, Bytes value) {
        return past.stream().anyMatch(other -> other.flaw == null && other.is(id, value));
    }

    private void remember(Change change) {
        past.addFirst(change);
        if (past.size() > MOST_REMEMBERED) {
            past.removeLast();
        }
    }

    void tookEffect(long time, int id, Bytes value, Findings findings) {
        Bytes former = current.put(id, value);
        boolean unchanged = value.equals(former);
        changedAt.put(id, time);
        Optional<Change> due = pending.stream()
                .filter(change -> change.is(id, value) && (!change.timed || change.earliest <= time))
                .min(Comparator.comparing((Change change) -> !change.owed).thenComparing(change -> change.latest));
        if (due.isPresent()) {
            applied(due.get(), time, unchanged, findings);
        } else if (!unsure && !unchanged && !(id == NetworkParameter.PERMIT_JOINING && value.equals(Bytes.of(0)))) {
            // A device may report the value that it keeps, and may stop permitting joins by itself.
            judgeUnexpected(time, id, value, former, findings);
        }
    }

    private void applied(Change change, long time, boolean unchanged, Findings findings) {
        boolean certain = !unsure
                && !unchanged
                && isTelling(change.parameter.id(), change.parameter.value())
                && sourcesOf(change.parameter).size() == 1;
        pending.remove(change);
        remember(change);
        if (certain && change.own && time < change.earliest) {
            findings.broken(
                    Rules.WAITS_WITH_OWN_VALUE,
                    expectation(change),
                    "the change after " + Durations.format(time - change.givenAt));
        } else if (certain && change.own) {
            findings.held(Rules.WAITS_WITH_OWN_VALUE);
        }
        IncomingMessage update = change.update;
        if (certain
                && change.timed
                && update != null
                && update.sender().disturbances == change.disturbances
                && update.datagram().source().isLinkLocalUnicast()
                && update.datagram().envelope().hopLimit() == Network.HOP_LIMIT) {
            onTaken.accept(update);
        }
        if (!change.timed) {
            return;
        }
        int id = change.parameter.id();
        findings.held(Rules.APPLIES_UPDATES);
        if (id != NetworkParameter.PERMIT_JOINING || change.parameter.value().equals(Bytes.of(1))) {
            findings.used(Names.UPDATES);
            if (id < NetworkParameter.TITLES.size() && !declared.hasParameter(id)) {
                shownIds.add(id);
                findings.corrected(
                        Names.PARAMETERS,
                        IntStream.range(0, NetworkParameter.TITLES.size())
                                .filter(known -> declared.hasParameter(known) || shownIds.contains(known))
                                .mapToObj(Integer::toString)
                                .collect(Collectors.joining(",")));
            }
        }
    }

    private void judgeUnexpected(long time, int id, Bytes value, @Nullable Bytes former, Findings findings) {
        Flaw flaw = null;
        Change overdue = null;
        for (Change change : past) {
            if (!change.is(id, value)) {
                continue;
            }
            if (change.flaw == null) {
                overdue = overdue == null ? change : overdue;
            } else if (time <= change.latest + declared.answerWindow || (isTelling(id, value) && overdue == null)) {
                flaw = change.flaw.or(flaw);
            }
        }
        Optional<Change> early =
                pending.stream().filter(change -> change.is(id, value)).findFirst();
        String effect = new NetworkParameter(id, 0, value).title() + " " + value + " in effect";
        if (flaw != null && early.isEmpty() && former != null && wasLawfullyGiven(id, former)) {
            flaw.blameForReplacing(effect, findings);
        } else if (flaw != null) {
            (early.isPresent() ? Flaw.AMBIGUOUS : flaw).blame(effect, findings);
        } else if (early.isPresent()) {
            mistimed(early.get(), time, findings);
        } else if (overdue != null && overdue.timed && isTelling(id, value)) {
            mistimed(overdue, time, findings);
        } else {
            pending.stream()
                    .filter(change -> change.timed
                            && change.parameter.id() == id
                            && change.parameter.isDefined()
                            && change.earliest <= time
                            && isCutOrPadded(change.parameter.value(), value))
                    .forEach(
                            change -> findings.broken(Rules.APPLIES_UPDATES, change.name() + ", or no change", effect));
        }
    }

    private static boolean isCutOrPadded(Bytes given, Bytes taken) {
        int shared = Math.min(given.length(), taken.length());
        return shared >= 2 && given.slice(0, shared).equals(taken.slice(0, shared));
    }

    private static void mistimed(Change change, long time, Findings findings) {
        findings.broken(
                Rules.APPLIES_UPDATES,
                expectation(change),
                "the change after " + Durations.format(time - change.givenAt));
    }

    private static String expectation(Change change) {
        return change.name() + " to take effect after " + Durations.format(change.parameter.delay());
    }

    /** Whether a neighbour has given the device this value, which it may then pass on. */
    boolean wasGiven(NetworkParameter parameter) {
        return unsure || sourcesOf(parameter).stream().anyMatch(change -> change.timed);
    }

    private List<Change> sourcesOf(NetworkParameter parameter) {
        List<Change> sources = new ArrayList<>();
        for (Collection<Change> changes : List.of(pending, past)) {
            for (Change change : changes) {
                if (change.is(parameter.id(), parameter.value())) {
                    sources.add(change);
                }
            }
        }
        return sources;
    }

    /**
     * Judges a value that the device sends.
     *
     * @param askedFor whether it answers a Network Parameter Request
     */
    void sent(long time, NetworkParameter parameter, boolean askedFor, Findings findings) {
        int id = parameter.id();
        Bytes value = parameter.value();
        if (unsure || id == NetworkParameter.PERMIT_JOINING) {
            return;
        }
        List<Change> sources = sourcesOf(parameter);
        Bytes inEffect = current.get(id);
        Flaw flaw = sources.size() == 1 ? sources.get(0).flaw : null;
        if (flaw != null && isTelling(id, value) && !value.equals(inEffect)) {
            flaw.blame("an Update that passes its value on", findings);
        } else if (askedFor && parameter.delay() == 0 && inEffect != null && isSteady(id, time)) {
            if (value.equals(inEffect)) {
                findings.held(Rules.GIVES_PARAMETERS);
            } else {
                findings.broken(
                        Rules.GIVES_PARAMETERS,
                        parameter.title() + " " + inEffect + ", which is in effect",
                        value.hex());
            }
        }
    }

    /** The usual values that have been in effect for a while, and that an answer to a request must therefore give. */
    List<NetworkParameter> steadyValues(long time) {
        return current.entrySet().stream()
                .map(entry -> new NetworkParameter(entry.getKey(), 0, entry.getValue()))
                .filter(value -> !unsure && isUsual(value) && isSteady(value.id(), time))
                .toList();
    }

    /** An answer may have been made up to a second before it leaves. */
    private boolean isSteady(int id, long time) {
        return time - changedAt.getOrDefault(id, time) > declared.answerWindow
                && pending.stream()
                        .noneMatch(change -> change.parameter.id() == id && (!change.timed || change.earliest <= time));
    }

    void timePassed(long now, Findings findings) {
        for (Iterator<Change> changes = pending.iterator(); changes.hasNext(); ) {
            Change change = changes.next();
            if (change.latest < now) {
                changes.remove();
                remember(change);
                if (change.owed) {
                    findings.broken(Rules.APPLIES_UPDATES, expectation(change), "no change in time");
                } else if (!change.timed) {
                    current.remove(change.parameter.id());
                }
            }
        }
    }

    long lastDeadline() {
        return pending.stream()
                .filter(change -> change.owed && change.parameter.delay() <= LONGEST_AWAITED_DELAY)
                .mapToLong(change -> change.latest)
                .max()
                .orElse(Long.MIN_VALUE);
    }
}
