package dev.meshcert.capture.select;

import dev.meshcert.protocol.Overheard;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Has candidates opened on another thread, and filtered in order on the calling one. Decrypting is most of the work, so
 * the caller opens some itself sooner than wait.
 */
public final class ParallelDecryptor implements AutoCloseable {
    private static final int BATCH_BYTES = 128 << 10;
    private static final int BYTES_PER_CANDIDATE = 256;
    private static final int MAX_WAITING_BATCHES = 3;

    /** Opened once, by the thread that comes to it first. */
    private static final class Batch {
        final List<Candidate> candidates;
        final CompletableFuture<List<@Nullable Overheard>> opened = new CompletableFuture<>();
        private final AtomicBoolean taken = new AtomicBoolean();

        Batch(List<Candidate> candidates) {
            this.candidates = candidates;
        }

        void open() {
            if (!taken.getAndSet(true)) {
                var unused = opened.completeAsync(this::openEach, Runnable::run);
            }
        }

        private List<@Nullable Overheard> openEach() {
            List<@Nullable Overheard> heard = new ArrayList<>(candidates.size());
            for (Candidate candidate : candidates) {
                heard.add(candidate.open());
            }
            return heard;
        }
    }

    private final FrameFilter filter;
    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Deque<Batch> waiting = new ArrayDeque<>();
    private List<Candidate> gathered = new ArrayList<>();
    private int gatheredBytes;
    private boolean inAnyOrder = true;

    public ParallelDecryptor(FrameFilter filter) {
        this.filter = filter;
    }

    public void add(Candidate candidate) {
        gathered.add(candidate);
        inAnyOrder &= candidate.source().eavesdropper().readsInAnyOrder();
        gatheredBytes += BYTES_PER_CANDIDATE
                + candidate.packet().data().length()
                + candidate.frame().data().length();
        // Each episode brings its own keys and profile, so a batch spans at most two.
        if (gatheredBytes >= BATCH_BYTES
                || candidate.source().episode() != gathered.get(0).source().episode()) {
            dispatch(MAX_WAITING_BATCHES);
        }
    }

    /** Returns when everything so far has been filtered. */
    public void flush() {
        if (!gathered.isEmpty() || !waiting.isEmpty()) {
            dispatch(0);
        }
    }

    @Override
    public void close() {
        thread.shutdown();
    }

    private void dispatch(int mayWait) {
        Batch newest = new Batch(gathered);
        gathered = new ArrayList<>(gathered.size());
        gatheredBytes = 0;
        waiting.add(newest);
        thread.execute(newest::open);
        while (waiting.size() > mayWait) {
            Batch oldest = waiting.remove();
            if (inAnyOrder && !oldest.opened.isDone()) {
                newest.open();
            }
            List<@Nullable Overheard> heard = oldest.opened.join();
            for (int i = 0; i < heard.size(); i++) {
                filter.filter(oldest.candidates.get(i), heard.get(i));
            }
        }
    }
}
