package dev.meshcert.amp.walk;

import dev.meshcert.amp.model.AmpModel;
import dev.meshcert.amp.model.DeviceView;
import dev.meshcert.amp.steps.Peer;
import dev.meshcert.amp.steps.Peers;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Session;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.Profile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The moves that a walk has decided on but not made yet, and what it draws them from. */
final class WalkPlan {
    private static final String REACT = "the device has had time to react";

    final Dice dice;
    final Profile profile;
    final Peers peers;
    private final AmpModel model;
    private final Deque<Runnable> later = new ArrayDeque<>();
    private final List<Runnable> added = new ArrayList<>();
    private @Nullable String ready;
    private boolean settled;

    WalkPlan(Dice dice, Session session, Peers peers) {
        this.dice = dice;
        this.profile = session.profile();
        this.peers = peers;
        this.model = (AmpModel) session.watcher();
    }

    DeviceView device() {
        return model.view();
    }

    /** Adds a move, which a peer's name may begin. */
    void add(Object... words) {
        StringBuilder text = new StringBuilder(128);
        for (Object word : words) {
            text.append(word);
        }
        added.add(() -> ready = text.toString());
    }

    /** Adds a decision that is taken once the moves before it have been made. What it adds comes next. */
    void then(Runnable decision) {
        added.add(decision);
    }

    /** The model is surest of a device that has had its reply time. */
    void settle() {
        added.add(() -> ready = settled ? null : REACT);
    }

    /** Now and then the next move overtakes the device instead. */
    void mostlySettle() {
        if (!dice.oneIn(8)) {
            settle();
        }
    }

    /** The next move, with fresh decisions as needed. */
    String next(Runnable decide) {
        ready = null;
        while (true) {
            for (int i = added.size() - 1; i >= 0; i--) {
                later.addFirst(added.get(i));
            }
            added.clear();
            String move = ready;
            if (move != null) {
                settled = move.equals(REACT);
                return move;
            }
            (later.isEmpty() ? decide : later.removeFirst()).run();
        }
    }

    List<Peer> peers(Predicate<Peer> test) {
        List<Peer> fitting = new ArrayList<>();
        for (Peer peer : peers.all()) {
            if (test.test(peer)) {
                fitting.add(peer);
            }
        }
        return fitting;
    }

    /** Does something with one of the peers that fit, and tells whether there was one. */
    boolean withPeer(Predicate<Peer> test, Consumer<Peer> move) {
        List<Peer> fitting = peers(test);
        if (!fitting.isEmpty()) {
            move.accept(dice.pick(fitting));
        }
        return !fitting.isEmpty();
    }

    boolean hasGiven(Peer peer) {
        return !device().receivedOver(peer.link()).isEmpty();
    }

    long timer(String name) {
        return profile.claims().timers().number(name, 1000);
    }

    void pass(long millis) {
        add("up to ", Math.max(1, profile.hasSteppedClock() ? millis : Math.min(millis, 3000)), " ms pass");
    }

    /** Now and then a clause that pads a message. */
    String padding() {
        return dice.oneIn(25) ? ", padded to " + dice.pick(List.of(32, 60, 64, 255, 1023, 1024)) + " bytes" : "";
    }

    static String quoted(Address address) {
        return "\"" + address + '"';
    }

    /** As many of them as one message can list. */
    static String text(List<Pool> pools) {
        return pools.stream().limit(PoolList.MAX_POOLS).map(Pool::toString).collect(Collectors.joining(", "));
    }
}
