package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.protocol.Findings;
import dev.meshcert.text.Durations;
import java.util.Map;

/**
 * Section 7: the answer to a multicast waits for a random time of up to one second, in every context. A context is to
 * blame once its delays have kept to one narrow band for longer than chance would let them.
 */
final class DelayRules {
    /** A declared response time stretches the draft's one second by no more than this, unless frames queue up. */
    private static final long MOST_PROCESSING_TIME = 100;

    private static final int BAND = 20;
    private static final double TOLERATED_CHANCE = 1e-10;

    /** No band is taken to hold more than this share of a lawful device's delays: a quarter-second tick is the coarsest. */
    private static final double GREATEST_SHARE = 0.25;

    private static final int MOST_CONTEXTS = 512;

    /** The latest delays of one context that lie within a band of each other. */
    private static final class Run {
        long least;
        long most;
        int length;
        long lastAnswerAt = Declarations.NEVER;
    }

    private final Declarations declared;
    private final DeviceState device;
    private final Map<Object, Run> runs = new RecentMap<>(MOST_CONTEXTS);
    private final int[] histogram = new int[(int) Network.MAX_RESPONSE_DELAY / BAND + 1];
    private int samples;

    DelayRules(Declarations declared, DeviceState device) {
        this.declared = declared;
        this.device = device;
    }

    void answered(long time, PeerRequest request, Message answer, Findings findings) {
        IncomingMessage incoming = request.incoming;
        long delay = time - incoming.time();
        long limit = Network.MAX_RESPONSE_DELAY + Math.min(declared.lag, MOST_PROCESSING_TIME + declared.tolerance);
        // Under loss, a Link Accept and Request may be the retransmission of one that was not heard.
        if (incoming.sender().sleepy || (!declared.reliable && answer.is(Command.LINK_ACCEPT_AND_REQUEST))) {
            return;
        }
        if (delay > limit + device.backlog()) {
            findings.broken(
                    Rules.RESPONSE_DELAY,
                    "an answer to a multicast within 1 s",
                    answer.title() + " after " + Durations.format(delay));
            return;
        }
        sample(
                time,
                incoming,
                findings,
                "with " + answer.title(),
                "to a " + incoming.message().title() + " to "
                        + incoming.datagram().destination(),
                request.fromUnlinked ? "to neighbours without a link" : "to neighbours that have asked before",
                request.grants == 1 ? "to first requests" : "to later requests",
                incoming.timeout() >= 0 ? "to requests with a Timeout" : "to requests without a Timeout",
                request.waiting == 0
                        ? "while no other waits"
                        : "while " + Integer.highestOneBit(request.waiting) + " or more others wait",
                incoming.sender());
    }

    /** An Update may have been sent unasked, so it is never too late. */
    void parametersGiven(long time, IncomingMessage request, Findings findings) {
        sample(
                time,
                request,
                findings,
                "to a parameter request in " + request.message().title());
    }

    private void sample(long time, IncomingMessage request, Findings findings, Object... contexts) {
        long delay = time - request.time();
        histogram[bandOf(delay)]++;
        samples++;
        findings.held(Rules.RESPONSE_DELAY);
        for (Object context : contexts) {
            Run run = runs.computeIfAbsent(context, unused -> new Run());
            if (run.length == 0 || Math.max(run.most, delay) - Math.min(run.least, delay) > BAND) {
                run.least = delay;
                run.most = delay;
                run.length = 0;
            }
            // Answers that wait at the same time may share one random timer, and then count once.
            if (run.length == 0 || request.time() >= run.lastAnswerAt) {
                run.length++;
            }
            run.least = Math.min(run.least, delay);
            run.most = Math.max(run.most, delay);
            run.lastAnswerAt = time;
            if (run.length > 2 && Math.pow(shareOf(run), run.length - 1) < TOLERATED_CHANCE) {
                findings.broken(
                        Rules.RESPONSE_DELAY,
                        "delays that are spread at random between 0 and 1 s",
                        run.length + " answers " + (context instanceof NeighbourState ? "to one neighbour" : context)
                                + " after " + Durations.format(run.least) + " to " + Durations.format(run.most));
            }
        }
    }

    /** How many of the device's other delays fall near a run's, with a margin for having seen few. */
    private double shareOf(Run run) {
        int near = -run.length;
        for (int band = bandOf(run.most - BAND); band <= bandOf(run.least + BAND); band++) {
            near += histogram[band];
        }
        return Math.min(GREATEST_SHARE, (near + 4.0) / (samples - run.length + 8));
    }

    private int bandOf(long delay) {
        return (int) Math.max(0, Math.min(histogram.length - 1, delay / BAND));
    }
}
