package dev.meshcert.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.play.Shrinker;
import dev.meshcert.play.Symptom;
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
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fuzzes one codec up to its first finding, on a thread of its own so that a hang is noticed. */
final class CodecFuzzer {
    static final long DEFAULT_TRIES = 20_000;
    static final long PATIENCE_MILLIS = 10_000;

    private final Corpus corpus;
    private final long patience;
    private final AtomicLong tried = new AtomicLong();
    private final AtomicReference<FuzzCase.OfCodec> current;

    /** The patience is how many milliseconds one message may take. */
    CodecFuzzer(Corpus corpus, long patience) {
        this.corpus = corpus;
        this.patience = patience;
        this.current = new AtomicReference<>(corpus.samples().get(0));
    }

    FuzzSummary fuzz(long seed, long tries) {
        return fuzz(seed, tries, () -> false);
    }

    FuzzSummary fuzz(long seed, long tries, BooleanSupplier timeIsUp) {
        Dice dice = new Dice(new SplittableRandom(seed));
        return watched(() -> tried.get() >= tries || (tried.get() > 0 && timeIsUp.getAsBoolean()), () -> {
            FuzzCase.OfCodec sample = dice.pick(corpus.samples());
            return sample.with(Mutator.mutate(sample.bytes(), dice));
        });
    }

    /** Tries the first sample as it is. */
    FuzzSummary replay() {
        return watched(() -> tried.get() == 1, () -> corpus.samples().get(0));
    }

    private FuzzSummary watched(BooleanSupplier done, Supplier<FuzzCase.OfCodec> source) {
        FutureTask<Optional<FailingCase>> search = new FutureTask<>(() -> search(done, source));
        Thread worker = new Thread(search, "codec fuzzer");
        worker.setDaemon(true);
        worker.start();
        Optional<FailingCase> found = await(search);
        return new FuzzSummary(
                new FuzzResult.Target(corpus.name(), tried.get(), List.of(), List.of()),
                found.stream().toList(),
                found.isPresent() || done.getAsBoolean() ? Optional.empty() : Optional.of("the run was interrupted"));
    }

    // Each try is a new object, though it may equal the last.
    @SuppressWarnings("ReferenceEquality")
    private Optional<FailingCase> await(FutureTask<Optional<FailingCase>> search) {
        while (true) {
            FuzzCase.OfCodec before = Objects.requireNonNull(current.get());
            try {
                return search.get(patience, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (current.get() == before) {
                    search.cancel(true);
                    Symptom hang = new Symptom(Kind.HANG, "no result within " + Durations.format(patience));
                    return Optional.of(new FailingCase(before, hang, false, List.of()));
                }
            } catch (ExecutionException e) {
                throw new IllegalStateException(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return Optional.empty();
            }
        }
    }

    private Optional<FailingCase> search(BooleanSupplier done, Supplier<FuzzCase.OfCodec> source) {
        while (!done.getAsBoolean() && !Shutdown.requested()) {
            tried.incrementAndGet();
            FuzzCase.OfCodec input = source.get();
            Symptom symptom = examine(input);
            if (symptom != null) {
                FuzzCase.OfCodec simplest = input.with(
                        Shrinker.simplest(input.bytes(), bytes -> symptom.isLike(examine(input.with(bytes)))));
                return Optional.of(new FailingCase(
                        simplest, Objects.requireNonNullElse(examine(simplest), symptom), true, List.of()));
            }
        }
        return Optional.empty();
    }

    private @Nullable Symptom examine(FuzzCase.OfCodec input) {
        current.set(input);
        try {
            Codec.Decoded first;
            try {
                first = decode(input, input.bytes());
            } catch (MalformedException | BadFieldException refusal) {
                return null;
            }
            Map<String, Object> again = decode(input, first.encoder().get()).fields();
            return again.equals(first.fields())
                    ? null
                    : new Symptom(Kind.ROUND_TRIP, first.fields() + " comes back as " + again);
        } catch (MalformedException e) {
            return new Symptom(Kind.ROUND_TRIP, "the codec refuses its own encoding: " + e.reason());
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            return new Symptom(Kind.CRASH, e.toString());
        }
    }

    private static Codec.Decoded decode(FuzzCase.OfCodec input, Bytes bytes) throws MalformedException {
        return input.codec().decode(bytes, input.context(), input.settings());
    }
}
