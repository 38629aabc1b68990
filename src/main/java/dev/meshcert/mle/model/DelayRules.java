package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import dev.meshcert.text.Durations;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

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
        int lastSample;
    }

    private final Declarations declared;
    private final DeviceState device;
    private final Map<Object, Run> runs = new RecentMap<>(MOST_CONTEXTS);
    private final int[] histogram = new int[(int) Network.MAX_RESPONSE_DELAY / BAND + 1];
    private final Map<Long, Integer> exactDelays = new HashMap<>();
    private int samples;
    private long shortest = Long.MAX_VALUE;
    private int shortestCount;
    private int lastShortestSample;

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
                delay,
                request.samplesBefore,
                findings,
                List.of("with", answer.title()),
                List.of(
                        "to a",
                        incoming.message().title(),
                        "to",
                        incoming.datagram().destination()),
                request.fromUnlinked ? "to neighbours without a link" : "to neighbours that have asked before",
                request.grants == 1 ? "to first requests" : "to later requests",
                incoming.timeout() >= 0 ? "to requests with a Timeout" : "to requests without a Timeout",
                request.waiting == 0
                        ? "while no other waits"
                        : List.of("while", Integer.highestOneBit(request.waiting), "or more others wait"),
                incoming.sender());
    }

    /** An Update may have been sent unasked, so it is never too late. */
    void parametersGiven(long time, IncomingMessage request, Findings findings) {
        sample(
                time - request.time(),
                samples,
                findings,
                "to a parameter request in " + request.message().title());
    }

    int samples() {
        return samples;
    }

    /** Answers that wait at the same time may share one random timer, so one counts only if its request came after the last. */
    private void sample(long delay, int samplesBefore, Findings findings, Object... contexts) {
        histogram[bandOf(delay)]++;
        samples++;
        findings.held(Rules.RESPONSE_DELAY);
        if (declared.tolerance == 0) {
            judgePromptAnswers(delay, samplesBefore, findings);
        }
        for (Object context : contexts) {
            Run run = runs.computeIfAbsent(context, unused -> new Run());
            if (run.length == 0 || Math.max(run.most, delay) - Math.min(run.least, delay) > BAND) {
                run.least = delay;
                run.most = delay;
                run.length = 0;
            }
            if (run.length == 0 || samplesBefore >= run.lastSample) {
                run.length++;
            }
            run.least = Math.min(run.least, delay);
            run.most = Math.max(run.most, delay);
            run.lastSample = samples;
            if (run.length > 2 && Math.pow(shareOf(run), run.length - 1) < TOLERATED_CHANCE) {
                findings.broken(
                        Rules.RESPONSE_DELAY,
                        "delays that are spread at random between 0 and 1 s",
                        run.length + " answers " + describe(context) + " after " + Durations.format(run.least) + " to "
                                + Durations.format(run.most));
            }
        }
    }

    private static String describe(Object context) {
        if (context instanceof List<?> words) {
            return words.stream().map(Object::toString).collect(Collectors.joining(" "));
        }
        return context instanceof Neighbour ? "to one neighbour" : context.toString();
    }

    /**
     * Whatever the context, a path that skips the delay gives the very same short one each time. How often the other
     * delays are equal tells how coarse the device's random times are.
     */
    private void judgePromptAnswers(long delay, int samplesBefore, Findings findings) {
        exactDelays.merge(delay, 1, Integer::sum);
        if (delay < shortest) {
            shortest = delay;
            shortestCount = 0;
        }
        if (delay > shortest || delay > declared.lag || (shortestCount > 0 && samplesBefore < lastShortestSample)) {
            return;
        }
        shortestCount++;
        lastShortestSample = samples;
        double others = 0;
        double equalPairs = 0;
        for (Map.Entry<Long, Integer> same : exactDelays.entrySet()) {
            int count = same.getKey() == shortest ? 0 : same.getValue();
            others += count;
            equalPairs += count * (count - 1.0) / 2;
        }
        double share = Math.min(1, 2 * (equalPairs + 1) / Math.max(1, others * (others - 1) / 2));
        double chance = 1;
        for (int i = 0; i < shortestCount; i++) {
            chance *= share * (samples - i) / (i + 1);
        }
        if (chance < TOLERATED_CHANCE) {
            findings.broken(
                    Rules.RESPONSE_DELAY,
                    "a random delay before every answer to a multicast",
                    shortestCount + " of " + samples + " answers after just " + Durations.format(shortest));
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
