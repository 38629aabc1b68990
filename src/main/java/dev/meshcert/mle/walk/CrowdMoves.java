package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** More neighbours than the device has room for come and go, so that its tables fill and their entries are reused. */
public final class CrowdMoves extends EpisodeMoves {
    private static final int MOST_NEIGHBOURS = 160;

    /** The neighbours in two waves, who together overflow one Link Quality TLV. */
    private static final int WAVES = 33;

    private static final int MOST_ADVERTISEMENTS = 40;

    private int most;
    private int count = 1;
    private boolean churned;

    public CrowdMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return 150 + 3 * most;
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        most = playable(dice().oneIn(4) ? MOST_NEIGHBOURS : Math.min(MOST_NEIGHBOURS, room() + 20 + dice().below(40)));
        kinds.always(
                        4,
                        () -> newcomers(
                                peer -> all(handshake(peer, "", ""), dice().oneIn(2) ? report(peer) : List.of())))
                .always(
                        2,
                        () -> newcomers(peer -> List.of(sends(
                                peer,
                                Command.ADVERTISEMENT,
                                with(dice().oneIn(3) ? phrases().listNaming(dice().oneIn(2), dice().oneIn(2)) : "")))))
                .always(2, () -> all(linkedOnes(this::report), look(), look()))
                .add(
                        2,
                        () -> all(
                                linkedOnes(peer ->
                                        dice().oneIn(3) ? List.of(sends(peer, Command.LINK_REJECT, "")) : List.of()),
                                newcomers(peer -> List.of(sends(peer, Command.ADVERTISEMENT, "")))))
                .add(2, () -> all(handshake(known(), phrases().destination(Command.LINK_REQUEST), ""), look()))
                .add(
                        1,
                        () -> newcomers(peer -> List.of(
                                sends(peer, Command.LINK_REQUEST, phrases().destination(Command.LINK_REQUEST)))))
                .add(1, this::ownRequests)
                .add(1, this::flawedStrangers)
                .always(2, this::flawedWhenFull)
                .add(1, this::waves)
                .add(1, () -> waitUpTo(10_000));
        if (network.isSecured()) {
            kinds.always(3, this::churn)
                    .always(2, () -> newcomers(this::withLowCounter))
                    .add(
                            2,
                            () -> all(
                                    look(),
                                    linkedOnes(peer -> List.of(sends(
                                            peer,
                                            Command.LINK_REQUEST,
                                            with(phrases().stale()))))));
        }
    }

    private int known() {
        return dice().below(count);
    }

    private List<String> newcomers(IntFunction<List<String>> arrival) {
        List<String> moves = new ArrayList<>();
        for (long i = dice().logUniform(1, Math.max(4, most / 5)); i > 0; i--) {
            moves.addAll(arrival.apply(count < most ? count++ : known()));
        }
        return all(moves, look());
    }

    private List<String> linkedOnes(IntFunction<List<String>> deed) {
        List<String> moves = new ArrayList<>();
        for (int peer = 0; peer < count; peer++) {
            if (isLinked(peer)) {
                moves.addAll(deed.apply(peer));
            }
        }
        return moves;
    }

    private List<String> report(int peer) {
        return List.of(sends(peer, Command.ADVERTISEMENT, with("I=1 O=1")));
    }

    /** An entry that is reused must not keep its counter. The second request is the twin of the first. */
    private List<String> withLowCounter(int peer) {
        List<String> first =
                List.of(sends(peer, Command.LINK_REQUEST, with("its next frame counter")), awaitsAnswer(peer));
        return all(
                first,
                dice().oneIn(2)
                        ? handshake(peer, "", "")
                        : List.of(sends(peer, Command.LINK_REQUEST, ""), sends(peer, Command.LINK_REJECT, "")));
    }

    /** When the first wave has gone, those of the second that a full list left out come back into it. */
    private List<String> waves() {
        long timeout = profile.claims().timers().number(Names.LINK_TIMEOUT, 4000);
        long interval = profile.claims().timers().number(Names.ADVERTISEMENT, timeout);
        if (!profile.hasSteppedClock() || timeout > MOST_ADVERTISEMENTS * interval) {
            return List.of();
        }
        List<String> moves = new ArrayList<>();
        count = Math.max(count, Math.min(most, WAVES));
        for (int peer = 0; peer < Math.min(count, WAVES); peer++) {
            moves.add(sends(peer, Command.ADVERTISEMENT, ""));
            if (peer == WAVES * 2 / 3) {
                moves.add(pause(timeout / 2));
            }
        }
        return all(moves, List.of(pause(timeout)));
    }

    /** Once in a walk, strangers take every entry at once, so that the next few must each get a used one. */
    private List<String> churn() {
        if (churned || !profile.can(Controls.CONFIGURE)) {
            return List.of();
        }
        churned = true;
        List<String> moves = new ArrayList<>();
        int end = MOST_NEIGHBOURS + dice().pick(List.of(40, 70, 135));
        for (int peer = MOST_NEIGHBOURS; peer < end; peer++) {
            moves.add(sends(peer, Command.ADVERTISEMENT, ""));
        }
        for (int peer = end; peer < end + 3; peer++) {
            moves.addAll(all(
                    List.of(sends(peer, Command.LINK_REQUEST, with("its next frame counter")), awaitsAnswer(peer)),
                    handshake(peer, "", "")));
        }
        return all(moves, look());
    }

    private List<String> ownRequests() {
        return newcomers(
                peer -> all(challenge(peer), dice().oneIn(2) ? List.of(acceptsIfChallenged(peer, "")) : List.of()));
    }

    /** A full device has other paths, on which a check may be missing, or come after an entry has been taken. */
    private List<String> flawedStrangers() {
        Supplier<String> flaw = dice().pick(phrases().flaws());
        return all(
                linkedOnes(this::report),
                look(),
                newcomers(peer -> List.of(sends(
                        peer, dice().oneIn(3) ? Command.ADVERTISEMENT : Command.LINK_REQUEST, with(flaw.get())))));
    }

    private List<String> flawedWhenFull() {
        List<String> moves = new ArrayList<>();
        int links = Math.min(most, room());
        count = Math.max(count, links);
        for (int peer = 0; peer < links; peer++) {
            moves.addAll(isLinked(peer) ? report(peer) : handshake(peer, "", ""));
        }
        for (Supplier<String> flaw : phrases().flaws()) {
            moves.add(sends(count < most ? count++ : known(), Command.LINK_REQUEST, with(flaw.get())));
        }
        return all(moves, look());
    }
}
