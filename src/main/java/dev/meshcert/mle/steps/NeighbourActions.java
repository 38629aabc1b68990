package dev.meshcert.mle.steps;

import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.steps.ClauseParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;

/** What a neighbour does in a row of a {@link StateTableSteps} table, such as "has a link; sends a Link Reject". */
final class NeighbourActions {
    /** The two deeds that last for longer than the device's timeout. Rows that are played together share that wait. */
    static final String STAYS_SILENT = "stays silent past the device's timeout";

    static final String KEEPS_SPEAKING = "keeps speaking past the device's timeout";

    private static final String COMMAND =
            "an? (Link Request|Link Accept and Request|Link Accept|Link Reject|Advertisement|Update)";
    private static final String CLAUSES = "((?: (?:to|with) .+)?)";

    private final Peers peers;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;
    private final ClauseParser<Peer> deeds = new ClauseParser<>();
    private final Map<Peer, Peer> others = new HashMap<>();

    NeighbourActions(Peers peers, Exchanges exchanges, KeepAlive keepAlive) {
        this.peers = peers;
        this.exchanges = exchanges;
        this.keepAlive = keepAlive;
        deeds.add("is new", (peer, match) -> {});
        deeds.add("has a link" + CLAUSES, (peer, match) -> exchanges.link(peer, match.group(1)));
        deeds.add("has a link in both directions", (peer, match) -> {
            exchanges.link(peer, "");
            exchanges.send(peer, Command.ADVERTISEMENT, " with I=1 O=1");
        });
        deeds.add("asks for a link" + CLAUSES, (peer, match) -> exchanges.handshake(peer, match.group(1)));
        deeds.add("is challenged", (peer, match) -> exchanges.challenge(peer));
        deeds.add("is asked for a link", (peer, match) -> {
            requireAction();
            exchanges.challenge(peer);
        });
        deeds.add("hears a multicast request", (peer, match) -> {
            requireAction();
            exchanges.askAllNodes();
        });
        deeds.add("sends " + COMMAND + CLAUSES, (peer, match) -> send(peer, match));
        deeds.add("gets an answer to " + COMMAND + CLAUSES, (peer, match) -> exchanges.expectAnswer(send(peer, match)));
        deeds.add(
                "finishes any handshake",
                (peer, match) -> exchanges
                        .awaitAnswer(exchanges.subject(), peers.answerWindow())
                        .ifPresent(answer -> exchanges.finish(peer, answer)));
        deeds.add(
                "sends (\\d+) Advertisements, of which one in (\\d+) arrives",
                (peer, match) -> exchanges.advertiseWithLoss(
                        peer, Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2))));
        deeds.add("is silent for (\\d+) s", (peer, match) -> {
            peer.setSilent(true);
            keepAlive.waitFor(1000 * MessageClauses.number(match, 1));
            peer.setSilent(false);
        });
        deeds.add(
                "another neighbour (.+)",
                (peer, match) -> play(others.computeIfAbsent(peer, unused -> peers.newPeer()), match.group(1)));
    }

    static List<String> listIn(String cell) {
        return List.of(cell.split("; ", -1));
    }

    void play(Peer peer, String deed) {
        keepAlive.speak();
        deeds.read(deed, peer);
    }

    private void requireAction() {
        exchanges.requireLinkRequests();
        peers.session().profile().require(Names.LINK_REQUEST);
    }

    private SentMessage send(Peer peer, MatchResult match) {
        return exchanges.send(peer, Command.titled(match.group(1)), match.group(2));
    }
}
