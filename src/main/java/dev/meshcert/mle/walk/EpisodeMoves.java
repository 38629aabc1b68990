package dev.meshcert.mle.walk;

import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.MoveGenerator;
import dev.meshcert.protocol.Profile;
import dev.meshcert.walk.MoveMix;
import dev.meshcert.walk.Waits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Draws a walk as short episodes, such as a handshake. In some walks several are under way at once, and their moves are
 * interleaved.
 */
abstract class EpisodeMoves implements MoveGenerator {
    /** A walk on a real clock waits for no Advertisement that takes longer. */
    private static final long LONGEST_REAL_WAIT = 1500;

    /** Each neighbour of a bare rig needs an address of the host's, and stays in a device that is not reset. */
    private static final int MOST_BARE_NEIGHBOURS = 4;

    private static final int UNDECLARED_ROOM = 3;

    /** Each Advertisement during a wait costs a request, so no wait spans more of them. */
    private static final int MOST_ADVERTISEMENTS = 150;

    final Profile profile;
    final Network network;
    private final Peers peers;
    private final List<Deque<String>> episodes = new ArrayList<>();
    private int overlap = 1;
    private @Nullable MoveMix<Supplier<List<String>>> mix;
    private @Nullable Dice dice;
    private @Nullable MessagePhrases phrases;

    EpisodeMoves(Session session, Peers peers) {
        this.peers = peers;
        profile = session.profile();
        network = Network.of(profile.claims());
    }

    /** Chooses this walk's neighbours, and adds its kinds of episode. */
    abstract void plan(MoveMix<Supplier<List<String>>> kinds);

    @Override
    public final List<String> opening(Dice given) {
        dice = given;
        phrases = new MessagePhrases(given, profile, network);
        mix = new MoveMix<>(given);
        plan(mix);
        return List.of(quoted(0) + " has asked for a link");
    }

    @Override
    public final String next(Dice given) {
        dice = given;
        while (episodes.size() < overlap) {
            List<String> moves = Objects.requireNonNull(mix).draw().get();
            if (!moves.isEmpty()) {
                episodes.add(new ArrayDeque<>(moves));
            }
        }
        int index = given.below(episodes.size());
        String move = episodes.get(index).removeFirst();
        if (episodes.get(index).isEmpty()) {
            episodes.remove(index);
        }
        return move;
    }

    final Dice dice() {
        return Objects.requireNonNull(dice);
    }

    final MessagePhrases phrases() {
        return Objects.requireNonNull(phrases);
    }

    final void overlap(int most) {
        overlap = most;
    }

    static String name(int index) {
        return index < 26 ? String.valueOf((char) ('A' + index)) : "P" + index;
    }

    static String quoted(int index) {
        return '"' + name(index) + '"';
    }

    /** How many links the device has room for. */
    final int room() {
        return (int) profile.claims().values().number(Names.MAX_LINKS, UNDECLARED_ROOM);
    }

    /** As many neighbours as wanted, if the rig can play them. */
    final int playable(int wanted) {
        return Math.max(1, profile.can(Controls.CONFIGURE) ? wanted : Math.min(wanted, MOST_BARE_NEIGHBOURS));
    }

    final boolean isLinked(int peer) {
        return peers.addressOf(name(peer)).filter(peers.model()::hasLinkTo).isPresent();
    }

    final long highestCounter() {
        return peers.model().highestCounter();
    }

    static String sends(int peer, Command command, String clauses) {
        return quoted(peer) + " sends " + MessagePhrases.named(command) + clauses;
    }

    static String awaitsAnswer(int peer) {
        return quoted(peer) + " waits for an answer";
    }

    static List<String> handshake(int peer, String requestClauses, String acceptClauses) {
        return List.of(
                sends(peer, Command.LINK_REQUEST, requestClauses),
                awaitsAnswer(peer),
                acceptsIfChallenged(peer, acceptClauses));
    }

    static String acceptsIfChallenged(int peer, String clauses) {
        return quoted(peer) + " accepts if it is challenged" + clauses;
    }

    final List<String> linkUnlessLinked(int peer) {
        return isLinked(peer) ? List.of() : handshake(peer, "", "");
    }

    /** Has the device challenge a neighbour: by the action if there is one. */
    final List<String> challenge(int peer) {
        return profile.can(Names.LINK_REQUEST)
                ? List.of(
                        "the device is told to ask " + quoted(peer) + " for a link",
                        "the neighbours wait for the device's request")
                : List.of(sends(peer, Command.LINK_REQUEST, ""), awaitsAnswer(peer));
    }

    final List<String> askGroup() {
        return profile.can(Names.LINK_REQUEST)
                ? List.of(
                        "the device is told to ask all " + (dice().oneIn(2) ? "nodes" : "routers") + " for a link",
                        "the neighbours wait for the device's request")
                : List.of();
    }

    /** Waits until the device has shown its states, or else until it has had time to react. */
    final List<String> look() {
        long interval = profile.claims().timers().number(Names.ADVERTISEMENT, 0);
        boolean soon = profile.has(Names.ADVERTISEMENTS)
                && interval > 0
                && (profile.hasSteppedClock() || interval <= LONGEST_REAL_WAIT);
        return List.of(soon ? "the neighbours wait for an Advertisement" : pause(profile.timer(Names.RESPONSE) + 1));
    }

    final long answerWindow() {
        return profile.timer(Names.RESPONSE) + profile.tolerance() + Network.MAX_RESPONSE_DELAY + 1;
    }

    static String pause(long millis) {
        return millis + " ms pass";
    }

    final List<String> waitUpTo(long longest) {
        List<Long> boundaries = List.of(Network.MAX_RESPONSE_DELAY, profile.timer(Names.URT));
        return List.of(pause(Waits.draw(dice(), profile, longest, boundaries)));
    }

    @SafeVarargs
    static List<String> all(List<String>... parts) {
        List<String> moves = new ArrayList<>();
        for (List<String> part : parts) {
            moves.addAll(part);
        }
        return moves;
    }

    final long affordable(long millis) {
        long interval = profile.has(Names.ADVERTISEMENTS)
                ? profile.claims().timers().number(Names.ADVERTISEMENT, 1000)
                : millis;
        return Math.max(1, Math.min(millis, MOST_ADVERTISEMENTS * Math.max(interval, 500)));
    }
}
