package dev.meshcert.capture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Takes sightings in order to a judge on another thread, so that judging runs beside decrypting. */
final class Conveyor implements AutoCloseable {
    private static final int BATCH_BYTES = 128 << 10;
    private static final int BYTES_PER_SIGHTING = 256;
    private static final int MAX_WAITING_BATCHES = 4;

    private final Judge judge;
    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Deque<CompletableFuture<Void>> waiting = new ArrayDeque<>();
    private List<Sighting> batch = new ArrayList<>();
    private int batchBytes;

    Conveyor(Judge judge) {
        this.judge = judge;
    }

    void add(Sighting sighting) {
        batch.add(sighting);
        batchBytes += BYTES_PER_SIGHTING + sighting.frame().data().length();
        // Each episode brings its own keys and profile, so a batch spans at most two.
        if (batchBytes >= BATCH_BYTES
                || sighting.sender().episode() != batch.get(0).sender().episode()) {
            dispatch(MAX_WAITING_BATCHES);
        }
    }

    /** Returns when the judge has seen everything. */
    @Override
    public void close() {
        try {
            dispatch(0);
        } finally {
            thread.shutdown();
        }
    }

    private void dispatch(int mayWait) {
        List<Sighting> full = batch;
        batch = new ArrayList<>(full.size());
        batchBytes = 0;
        waiting.add(CompletableFuture.runAsync(() -> full.forEach(judge::judge), thread));
        while (waiting.size() > mayWait) {
            waiting.remove().join();
        }
    }
}
