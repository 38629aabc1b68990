package dev.meshcert.amp.model;

import dev.meshcert.amp.wire.Message;
import dev.meshcert.model.Obligations;
import java.util.HashMap;
import java.util.Map;

/** Section 2.3.6: a node that shuts down tells every neighbour, waits for their answers, and tells them again. */
final class ShutdownRules {
    private final NodeState node;
    private final Clock clock;
    private final boolean oneNode;
    private final Obligations<Integer> goodbyes = new Obligations<>();

    /** The neighbours whose answer every lawful device waits for, and how often each has been told. */
    private final Map<Integer, Integer> awaited = new HashMap<>();

    private final long beganAt;

    /** @param oneNode false in a soft gateway, whose event {@code off} may be the other node's */
    ShutdownRules(NodeState node, boolean oneNode) {
        this.node = node;
        this.clock = node.clock;
        this.oneNode = oneNode;
        beganAt = clock.now;
        for (Neighbour neighbour : node.neighbours.values()) {
            if (clock.isSettled(node.upheavalAt) && isOwedGoodbye(neighbour)) {
                // A temporary address at either end is too fleeting to demand more than the first GOODBYE.
                if (node.own.isSettled() && neighbour.carriesTraffic(clock)) {
                    awaited.put(neighbour.link, 0);
                }
                goodbyes.owe(
                        neighbour.link,
                        clock.due(),
                        node.unlessGivenUp("AMP-2.3.6-2"),
                        () -> "a GOODBYE on " + neighbour);
            }
        }
    }

    private boolean isOwedGoodbye(Neighbour neighbour) {
        if (!neighbour.isServed(clock) || !neighbour.known || !clock.isSettled(neighbour.changedAt)) {
            return false;
        }
        // Only its own greeting shows that a device has a temporary address, which it may drop at any time.
        return node.own.isNone()
                ? !neighbour.gateway && clock.now - neighbour.greetedFromTemporaryAt <= clock.reaction + 1
                : node.own.isSettled() && (!neighbour.gateway || neighbour.open);
    }

    Obligations<Integer> goodbyes() {
        return goodbyes;
    }

    /** The neighbour has answered, left or done something else that may excuse the device. */
    void excuse(Neighbour neighbour, boolean mayCostAddress) {
        boolean all = mayCostAddress && !node.pools.receivedOver(neighbour.link).isEmpty();
        awaited.keySet().removeIf(link -> all || link == neighbour.link);
        goodbyes.waiveIf(link -> all || link == neighbour.link);
    }

    void sentGoodbye(Neighbour neighbour, Message goodbye, OutputReport judgement) {
        goodbyes.meet(neighbour.link, judgement.findings());
        Integer told = awaited.computeIfPresent(neighbour.link, (link, count) -> count + 1);
        if (told == null || node.own.isAtRisk()) {
            return;
        }
        // The device may have revoked a child's address just before.
        boolean child = node.pools.held().contains(neighbour.address);
        judgement.require(
                goodbye.source().equals(node.own.value())
                        && (goodbye.destination().equals(neighbour.address)
                                || (child && goodbye.destination().isUnspecified())),
                "AMP-3.1-1",
                "the addresses of both ends of the link");
        if (told == 1) {
            goodbyes.owe(
                    neighbour.link,
                    clock.now + clock.goodbyeWait + 2 * clock.reaction,
                    "AMP-2.3.6-6",
                    () -> "a second GOODBYE on " + neighbour + ", which has not answered");
        }
    }

    void off(OutputReport judgement) {
        if (oneNode && clock.goodbyeWait != Clock.FOREVER) {
            judgement.require(
                    awaited.isEmpty() || clock.now - beganAt + clock.tolerance >= clock.goodbyeWait,
                    "AMP-2.3.6-5",
                    "no 'off' while a GOODBYE is unanswered");
        }
    }
}
