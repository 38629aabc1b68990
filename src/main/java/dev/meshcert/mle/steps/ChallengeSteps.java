package dev.meshcert.mle.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Steps about the challenges that the device chooses. */
public final class ChallengeSteps {
    /** Random bits change half of the time. A counter or a clock changes far fewer than an eighth. */
    private static final int MOST_BITS_PER_CHANGE = 8;

    private static final int REPLAYS = 3;

    /** Bits that chance makes equal less often than once in a million. */
    private static final int TELLING_BITS = 20;

    private final Peers peers;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;

    public ChallengeSteps(Peers peers, Exchanges exchanges, KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
        this.peers = peers;
        this.exchanges = exchanges;
    }

    /** The peer rejects each, since a device may start no second request while one is open. */
    @When("the device challenges {peer} {int} times")
    public void challengesRepeatedly(Peer peer, int times) {
        for (int i = 0; i < times; i++) {
            exchanges.challenge(peer);
            exchanges.settle(exchanges.sendAside(peer, Command.LINK_REJECT, ""));
        }
    }

    @When("the device challenges {peer} {int} times, or for {int} s on a real clock")
    public void challengesAtLength(Peer peer, int times, int seconds) {
        Session session = peers.session();
        long end = session.profile().hasSteppedClock() && session.profile().can(Names.LINK_REQUEST)
                ? Long.MAX_VALUE
                : session.now() + 1000L * seconds;
        for (int i = 0; i < times && session.now() < end; i++) {
            challengesRepeatedly(peer, 1);
        }
    }

    @When("the device challenges {peer} back {int} time(s)")
    public void challengesBack(Peer peer, int times) {
        Preconditions.requireLinks(peers, 1);
        for (int i = 0; i < times; i++) {
            Exchanges.challengeIn(exchanges.expectAnswer(exchanges.send(peer, Command.LINK_REQUEST, "")));
        }
    }

    /** The watcher finds a single repeat. This also catches a constant that is too short for it to blame. */
    @Then("no Challenge comes twice")
    public void noChallengeRepeats() {
        FrameSteps.requireUnbroken(peers, Rules.NEW_CHALLENGE);
        List<Bytes> challenges = peers.challenges();
        Set<Bytes> distinct = new HashSet<>(challenges);
        for (SentMessage request : peers.sent()) {
            request.challenge()
                    .filter(given -> Byte.SIZE * given.length() >= 2 * TELLING_BITS && distinct.contains(given))
                    .ifPresent(given -> {
                        throw new Unmet(
                                "a Challenge of the device's own",
                                "the one that " + request.peer().name() + " had sent");
                    });
        }
        int repeatedBits = Byte.SIZE * challenges.get(0).length() * (challenges.size() - 1);
        if (repeatedBits >= TELLING_BITS && distinct.size() == 1) {
            throw new Unmet("a new value in each Challenge", challenges.get(0) + " every time");
        }
    }

    @Deprecated
    @Then("the Challenges look random")
    public void challengesLookRandom() {
        List<Bytes> challenges = peers.challenges();
        int compared = 0;
        int changed = 0;
        for (int i = 1; i < challenges.size(); i++) {
            Bytes before = challenges.get(i - 1);
            Bytes after = challenges.get(i);
            for (int at = 0; at < Math.min(before.length(), after.length()); at++) {
                compared += Byte.SIZE;
                changed += Integer.bitCount(before.at(at) ^ after.at(at));
            }
        }
        if (changed * MOST_BITS_PER_CHANGE <= compared) {
            throw new Unmet(
                    "about half of the bits to change from one Challenge to the next", changed + " of " + compared);
        }
    }

    /** A device may challenge a neighbour at any time, so only a challenge after every replay is laid to them. */
    @Then("replays of the first message from {peer} do not each bring a new challenge")
    public void replaysBringNoChallenge(Peer peer) {
        SentMessage original = peers.firstSentBy(peer);
        for (int replays = 1; ; replays++) {
            keepAlive.speak();
            Optional<HeardMessage> challenge = peers.heard.await(
                    exchanges.replay(original).mark(), peers.answerWindow(), heard -> heard.challenges(peer));
            if (challenge.isEmpty()) {
                return;
            }
            if (replays == REPLAYS) {
                throw new Unmet(
                        "no reaction",
                        "a challenge after each of " + REPLAYS + " replays",
                        challenge.get().output());
            }
            exchanges.settle(exchanges.sendAside(peer, Command.LINK_ACCEPT, ""));
        }
    }
}
