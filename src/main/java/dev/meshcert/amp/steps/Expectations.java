package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Recommendation;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.model.MessageFields;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Output;
import dev.meshcert.text.Durations;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Waits for what the device should put out, and for what it should not. */
public final class Expectations {
    private static final int OUTPUTS_SHOWN = 3;

    private final Peers peers;
    private final Session session;
    private final Set<Output> claimed = Collections.newSetFromMap(new IdentityHashMap<>());
    private @Nullable Output last;

    public Expectations(Peers peers) {
        this.peers = peers;
        this.session = peers.session;
    }

    /** Goes by the first byte, so it takes malformed frames too. */
    Predicate<Output> framesOfType(MessageType type) {
        return output -> output instanceof Output.Transmission sent
                && peers.format.typeOf(sent.frame().data()).orElse(null) == type;
    }

    static Predicate<Output> on(Peer peer) {
        return output ->
                output instanceof Output.Transmission sent && sent.frame().link() == peer.link;
    }

    static Predicate<Output> events(String name) {
        return output -> output instanceof Output.Event event && event.name().equals(name);
    }

    /** The first such output since the last stimulus that no earlier step has taken. */
    Optional<Output> find(long window, Predicate<Output> test) {
        Optional<Output> found = session.await(
                peers.mark(), window, output -> Optional.of(output).filter(test.and(o -> !claimed.contains(o))));
        found.ifPresent(this::claim);
        return found;
    }

    Output expectOutput(String what, long window, Predicate<Output> test) {
        return find(window, test).orElseThrow(() -> new Unmet(what + " within " + Durations.format(window), summary()));
    }

    HeardMessage expect(String what, long window, Predicate<HeardMessage> test) {
        return peers.heard
                .of(expectOutput(what, window, peers.heard.where(test)))
                .orElseThrow();
    }

    void claim(Output output) {
        claimed.add(output);
        last = output;
    }

    /** The output that a step has last found, which the next steps call "it". */
    Output last() {
        if (last == null) {
            throw new IllegalStateException("no step has found a message yet");
        }
        return last;
    }

    HeardMessage lastMessage() {
        Output output = last();
        return peers.heard.of(output).orElseThrow(() -> new Unmet("a well-formed message", show(output), output));
    }

    /** How long after the last stimulus the last output was found; 0 if it came before. */
    long lead() {
        return last == null ? 0 : Math.max(0, last.time() - peers.mark().time());
    }

    /** Lets the device finish reacting to the last stimulus, and returns the messages since then. */
    List<HeardMessage> settle() {
        session.waitUntil(peers.mark().time() + peers.reply() + session.tolerance() + 1);
        return peers.heard.since(peers.mark());
    }

    /** Expects no such output from the last stimulus to the end of the scenario. */
    void forbid(String what, Predicate<Output> test) {
        forbid(what, peers.mark(), test, test);
    }

    /**
     * Expects silence, and checks it again at the end.
     *
     * @param forNow is forbidden until the next stimulus, which may call for it
     * @param forGood can only be a late reaction to this stimulus
     */
    void forbid(String what, Mark from, Predicate<Output> forNow, Predicate<Output> forGood) {
        settle();
        int stimuli = peers.stimuliSoFar();
        Runnable check = () -> reject(what, peers.outputs(from, stimuli), forNow);
        check.run();
        session.checkAtEnd(check);
        peers.heard.forbid(from, what, forGood, this::show);
    }

    void reject(String what, List<Output> outputs, Predicate<Output> test) {
        outputs.stream().filter(test).findFirst().ifPresent(output -> {
            throw new Unmet(what, show(output), output);
        });
    }

    /** Ends the scenario as one without a subject, if the device never does what it only should. */
    void presume(Recommendation recommendation) {
        if (Recommendation.parse(session.profile().value(Terms.OMITS)).contains(recommendation)) {
            // The model then has the time to charge the omission to its own requirement.
            session.waitFor(peers.reply() + session.tolerance() + 1);
            throw Undecided.notApplicable("the device never " + recommendation.deed() + ", which it only should");
        }
    }

    /** Runs a step that cannot succeed on a device which does not follow a recommendation. */
    void presuming(Recommendation recommendation, Runnable step) {
        try {
            step.run();
        } catch (Unmet e) {
            presume(recommendation);
            throw e;
        }
    }

    /** Holds the last message found to a test. */
    void check(String what, Predicate<Message> test) {
        require(what, test.test(lastMessage().message()));
    }

    /** Blames the last output found, unless a condition holds. */
    void require(String what, boolean holds) {
        if (!holds) {
            throw new Unmet(what, show(last()), last());
        }
    }

    String summary() {
        List<Output> outputs = session.since(peers.mark());
        if (outputs.isEmpty()) {
            return "nothing";
        }
        return outputs.stream().limit(OUTPUTS_SHOWN).map(this::show).collect(Collectors.joining("; "))
                + (outputs.size() > OUTPUTS_SHOWN ? "; and " + (outputs.size() - OUTPUTS_SHOWN) + " more" : "");
    }

    String show(Output output) {
        if (output instanceof Output.Transmission sent) {
            return MessageFields.line(peers.format, sent.frame().data()) + " on the link to "
                    + session.addresseeOf(sent.frame());
        }
        return output instanceof Output.Event event ? "the event '" + event.name() + "'" : "a line of its log";
    }
}
