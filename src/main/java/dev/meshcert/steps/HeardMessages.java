package dev.meshcert.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Output;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What the peers have heard from the device in one scenario. Each frame is decoded once.
 *
 * @param <M> a protocol's decoded frame
 */
public final class HeardMessages<M> {
    private final Session session;
    private final Function<Output.Transmission, Optional<M>> decoder;
    private final IdentityHashMap<Output, Optional<M>> decoded = new IdentityHashMap<>();

    /** The decoder gives nothing for a frame that the steps are to pass over. */
    public HeardMessages(Session session, Function<Output.Transmission, Optional<M>> decoder) {
        this.session = session;
        this.decoder = decoder;
    }

    public Optional<M> of(Output output) {
        return output instanceof Output.Transmission sent
                ? decoded.computeIfAbsent(sent, unused -> decoder.apply(sent))
                : Optional.empty();
    }

    /** Lifts a test on messages to one on any output. */
    public Predicate<Output> where(Predicate<M> test) {
        return output -> of(output).filter(test).isPresent();
    }

    public List<M> since(Mark mark) {
        return session.since(mark).stream()
                .flatMap(output -> of(output).stream())
                .toList();
    }

    public List<M> all() {
        return since(new Mark(0, 0));
    }

    public Optional<M> await(Mark mark, long window, Predicate<M> wanted) {
        return session.await(mark, window, output -> of(output).filter(wanted));
    }

    /** Fails on a forbidden output since the mark, now or by the end of the scenario, since it may come late. */
    public void forbid(Mark mark, String expected, Predicate<Output> forbidden, Function<Output, String> show) {
        Runnable check = () -> session.since(mark).stream().filter(forbidden).forEach(output -> {
            throw new Unmet(expected, show.apply(output), output);
        });
        check.run();
        session.checkAtEnd(check);
    }
}
