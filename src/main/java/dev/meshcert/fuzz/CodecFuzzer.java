package dev.meshcert.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Dice;
import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.FuzzResult.Kind;
import dev.meshcert.text.Durations;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fuzzes one codec up to its first finding, on a thread of its own so that a hang is noticed. */
final class CodecFuzzer {
    static final long DEFAULT_TRIES = 20_000;
    static final long PATIENCE_MILLIS = 10_000;

    private final Corpus corpus;
    private final long patience;
    private final AtomicLong tried = new AtomicLong();
    private final AtomicReference<Specimen.OfCodec> current;

    /** The patience is how many milliseconds one message may take. */
    CodecFuzzer(Corpus corpus, long patience) {
        this.corpus = corpus;
        this.patience = patience;
        this.current = new AtomicReference<>(corpus.samples().get(0));
    }

    Yield fuzz(long seed, long tries) {
        Dice dice = new Dice(new SplittableRandom(seed));
        return watched(tries, () -> {
            Specimen.OfCodec sample = dice.pick(corpus.samples());
            return sample.with(Mutator.mutate(sample.bytes(), dice));
        });
    }

    /** Tries the first sample as it is. */
    Yield replay() {
        return watched(1, () -> corpus.samples().get(0));
    }

    private Yield watched(long tries, Supplier<Specimen.OfCodec> source) {
        FutureTask<Optional<Discovery>> search = new FutureTask<>(() -> search(tries, source));
        Thread worker = new Thread(search, "codec fuzzer");
        worker.setDaemon(true);
        worker.start();
        Optional<Discovery> found = await(search);
        return new Yield(
                new FuzzResult.Target(corpus.name(), tried.get(), List.of(), List.of()),
                found.stream().toList(),
                found.isPresent() || tried.get() == tries ? Optional.empty() : Optional.of("the run was interrupted"));
    }

    // Each try is a new object, though it may equal the last.
    @SuppressWarnings("ReferenceEquality")
    private Optional<Discovery> await(FutureTask<Optional<Discovery>> search) {
        while (true) {
            Specimen.OfCodec before = Objects.requireNonNull(current.get());
            try {
                return search.get(patience, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (current.get() == before) {
                    search.cancel(true);
                    Symptom hang = new Symptom(Kind.HANG, "no result within " + Durations.format(patience));
                    return Optional.of(new Discovery(before, hang, false, List.of()));
                }
            } catch (ExecutionException e) {
                throw new IllegalStateException(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return Optional.empty();
            }
        }
    }

    private Optional<Discovery> search(long tries, Supplier<Specimen.OfCodec> source) {
        while (tried.get() < tries && !Shutdown.requested()) {
            tried.incrementAndGet();
            Specimen.OfCodec specimen = source.get();
            Symptom symptom = examine(specimen);
            if (symptom != null) {
                Specimen.OfCodec simplest = specimen.with(
                        Shrinker.simplest(specimen.bytes(), bytes -> symptom.isLike(examine(specimen.with(bytes)))));
                return Optional.of(new Discovery(
                        simplest, Objects.requireNonNullElse(examine(simplest), symptom), true, List.of()));
            }
        }
        return Optional.empty();
    }

    private @Nullable Symptom examine(Specimen.OfCodec specimen) {
        current.set(specimen);
        try {
            Codec.Decoded first;
            try {
                first = decode(specimen, specimen.bytes());
            } catch (MalformedException | BadFieldException refusal) {
                return null;
            }
            Map<String, Object> again = decode(specimen, first.encoder().get()).fields();
            return again.equals(first.fields())
                    ? null
                    : new Symptom(Kind.ROUND_TRIP, first.fields() + " comes back as " + again);
        } catch (MalformedException e) {
            return new Symptom(Kind.ROUND_TRIP, "the codec refuses its own encoding: " + e.reason());
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            return new Symptom(Kind.CRASH, e.toString());
        }
    }

    private static Codec.Decoded decode(Specimen.OfCodec specimen, Bytes bytes) throws MalformedException {
        return specimen.codec().decode(bytes, specimen.context(), specimen.settings());
    }
}
