package dev.meshcert.run;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Greeting;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.radio.FrameLog;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Several boards with one firmware, which share the scenarios of a run. Each goes through all of them on a thread of its
 * own, and takes those that no other has taken.
 */
final class ParallelBoards implements AutoCloseable {
    private final List<RecoveringConnection> connections = new ArrayList<>();

    /** @throws UsageException when they are not alike */
    ParallelBoards(List<Rig> rigs, Optional<Protocol> wanted) {
        try {
            for (Rig rig : rigs) {
                if (!rig.connector().opensCopies()
                        && connections.stream()
                                .anyMatch(open -> open.rig().description().equals(rig.description()))) {
                    throw new UsageException(rig.description() + " is given twice, but is one board");
                }
                connections.add(RecoveringConnection.open(rig, wanted));
            }
            // One that answered speaks for all.
            connections.sort(
                    Comparator.comparing(connection -> connection.greeting().isEmpty()));
            connections.stream().filter(other -> other.greeting().isPresent()).forEach(this::requireAlike);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    RecoveringConnection first() {
        return connections.get(0);
    }

    int reached() {
        return (int) connections.stream()
                .filter(connection -> connection.greeting().isPresent())
                .count();
    }

    private void requireAlike(RecoveringConnection other) {
        difference(other).ifPresent(what -> {
            throw new UsageException("boards that share a run must be alike, but "
                    + first().rig().description() + " and " + other.rig().description() + " differ in " + what);
        });
    }

    private Optional<String> difference(RecoveringConnection other) {
        Map<String, Object> theirs = traits(other);
        return traits(first()).entrySet().stream()
                .filter(trait -> !trait.getValue().equals(theirs.get(trait.getKey())))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Values, such as the address, and keys are each board's own. So is the name that a bare rig takes from its file. */
    private static Map<String, Object> traits(RecoveringConnection connection) {
        Greeting greeting = connection.greeting().orElseThrow();
        Claims claims = connection.profile().orElseThrow().claims();
        Map<String, Object> traits = new LinkedHashMap<>();
        traits.put("their protocol", greeting.protocol());
        traits.put("their controls", greeting.controls());
        traits.put("their name", greeting.controls().contains(Controls.CONFIGURE) ? greeting.name() : "");
        traits.put("their firmware's version", greeting.version());
        traits.put("their clock", greeting.steppedClock());
        traits.put("their capabilities", claims.capabilities());
        traits.put("their timers", claims.timers());
        traits.put("their settings", claims.settings());
        traits.put("their declarations", connection.rig().declarations());
        return traits;
    }

    /** A run for each board. The listener hears one scenario at a time, and before each whose profile it had. */
    List<DeviceRun> plan(Catalog catalog, List<Rule> rules, RunOptions options, RunListener listener) {
        if (connections.size() == 1) {
            return List.of(new DeviceRun(catalog, rules, first(), options, listener));
        }
        Map<Scenario, DeviceRun> takers = new ConcurrentHashMap<>();
        return onEach(
                connections,
                connection -> new DeviceRun(catalog, rules, connection, options, oneAtATime(connection, listener))
                        .sharing(takers));
    }

    private RunListener oneAtATime(RecoveringConnection connection, RunListener listener) {
        return new RunListener() {
            private Optional<FrameLog.Traffic> traffic = Optional.empty();

            @Override
            public void aired(FrameLog.Traffic frames) {
                traffic = Optional.of(frames);
            }

            @Override
            public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                synchronized (connections) {
                    listener.connected(
                            connection.protocol().orElseThrow(),
                            connection.profile().orElseThrow());
                    traffic.ifPresent(listener::aired);
                    traffic = Optional.empty();
                    listener.finished(rule, scenario, result, history);
                }
            }
        };
    }

    /** Completes the runs, and gives the one that then has the results of all. */
    DeviceRun complete(List<DeviceRun> runs) {
        DeviceRun first = runs.get(0);
        if (runs.size() == 1) {
            DeviceRun.complete(runs);
            return first;
        }
        // A board that is lost gives back what it had taken, perhaps after the others have gone by.
        do {
            onEach(runs, run -> {
                DeviceRun.complete(List.of(run));
                return run;
            });
        } while (runs.stream().filter(DeviceRun::planLeftovers).count() > 0);
        runs.subList(1, runs.size()).forEach(first::adopt);
        return first;
    }

    /** What went wrong with the boards but the first, which the run that has all results does not know. */
    List<String> troubles() {
        List<String> troubles = new ArrayList<>();
        for (RecoveringConnection other : connections.subList(1, connections.size())) {
            String board = other.rig().description();
            if (other.greeting().isPresent()) {
                difference(other)
                        .ifPresent(what -> troubles.add("the boards showed that they differ in " + what
                                + "; declare all that they have, and run again"));
            }
            Stream.concat(other.shown().troubles().stream(), other.troubles().stream())
                    .forEach(trouble -> troubles.add("on " + board + ", " + trouble));
        }
        return troubles;
    }

    private static <T, R> List<R> onEach(List<T> items, Function<T, R> task) {
        List<CompletableFuture<R>> running = items.stream()
                .map(item ->
                        CompletableFuture.supplyAsync(() -> task.apply(item), job -> new Thread(job, "board").start()))
                .toList();
        try {
            CompletableFuture.allOf(running.toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        return running.stream().map(CompletableFuture::join).toList();
    }

    @Override
    public void close() {
        connections.forEach(RecoveringConnection::close);
    }
}
