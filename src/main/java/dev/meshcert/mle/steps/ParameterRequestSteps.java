package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.mle.wire.Tlv;
import io.cucumber.java.en.Then;
import java.util.List;
import java.util.Optional;

/** Tells an answer to a Network Parameter Request from an Update that a device may send unasked (section 6.9). */
public final class ParameterRequestSteps {
    /** The lulls before each further try, in answer windows. They shrink, as no period and no back-off does. */
    private static final List<Integer> LULLS = List.of(4, 1);

    private static final int MOST_UPDATES_TO_OUTLAST = 16;

    private final Peers peers;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;

    public ParameterRequestSteps(Peers peers, Exchanges exchanges, KeepAlive keepAlive) {
        this.peers = peers;
        this.exchanges = exchanges;
        this.keepAlive = keepAlive;
    }

    @Then("the device sends {peer} no parameters")
    public void sendsNoParameters(Peer peer) {
        for (int lull : LULLS) {
            if (awaitAnswer(peer).isEmpty()) {
                return;
            }
            peers.session().waitUntil(exchanges.subject().mark().time() + peers.answerWindow());
            awaitLull(peer, lull * peers.answerWindow());
            exchanges.sendAgain();
        }
        awaitAnswer(peer).ifPresent(answer -> {
            SentMessage first = exchanges.subjects().get(0);
            keepAlive.requireCounterKept(first);
            MessageSteps.refuse(answer, first, "no answer");
        });
    }

    private Optional<HeardMessage> awaitAnswer(Peer peer) {
        Mark first = exchanges.subjects().get(0).mark();
        return awaitUpdate(peer, first, exchanges.subject().mark().time() - first.time() + peers.answerWindow());
    }

    private void awaitLull(Peer peer, long length) {
        for (int i = 0; i < MOST_UPDATES_TO_OUTLAST; i++) {
            Mark mark = peers.session().mark();
            if (keepAlive
                    .during(mark, length, waited -> awaitUpdate(peer, mark, waited))
                    .isEmpty()) {
                return;
            }
        }
        throw Undecided.notApplicable("the device keeps sending its parameters unasked");
    }

    /** A multicast Update may be the device's own news, so only a unicast counts. */
    private Optional<HeardMessage> awaitUpdate(Peer peer, Mark mark, long window) {
        return peers.heard.await(
                mark, window, heard -> heard.isFor(peer) && heard.message().has(Tlv.NETWORK_PARAMETER));
    }
}
