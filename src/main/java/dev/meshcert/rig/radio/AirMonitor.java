package dev.meshcert.rig.radio;

import dev.meshcert.lowpan.MacFrame;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Counts the air's losses over a run, and notes for each attempt at a scenario what they may have done to it. */
public final class AirMonitor {
    /** A larger step in the sequence numbers is a restart, or a device that does not count. */
    private static final int LONGEST_GAP = 16;

    /** Beyond this the repeats that are needed would never end. */
    private static final double HIGHEST_RATE = 0.3;

    /** A stimulus that nobody acknowledges is repeated until its loss is this unlikely. */
    private static final double NEGLIGIBLE = 1e-4;

    private static final int MOST_COPIES = 8;

    /** Before any frame is counted, the air is taken to lose one in ten. */
    private static final double GUESSED_LOST = 0.25;

    private final boolean needsAcks;
    private double lost = GUESSED_LOST;
    private double counted = 10 * GUESSED_LOST;
    private int lastSequence = MacFrame.NO_SEQUENCE;
    private long lastHeard;
    private boolean restarting;
    private AirMode mode = AirMode.USUAL;
    private Notes notes = new Notes();

    private static final class Notes {
        final Set<Long> neighbours = new HashSet<>();
        int copies;
        double undelivered;
        boolean missed;
        boolean unchecked;
        boolean retried;
        boolean filtered;
        long waitedUntil = Long.MIN_VALUE;
        AirReport.@Nullable Interference interference;

        @Nullable
        String spoilt;

        boolean crowded() {
            return filtered && neighbours.size() > 1;
        }
    }

    AirMonitor(boolean needsAcks) {
        this.needsAcks = needsAcks;
    }

    /** Begins an attempt. */
    public synchronized void begin(AirMode chosen) {
        mode = chosen;
        notes = new Notes();
        notes.unchecked = lastSequence == MacFrame.NO_SEQUENCE;
    }

    /** Whether a wait has ended since the device's last frame, so that only its next can show if one was missed. */
    public synchronized boolean awaitsNextFrame() {
        return notes.waitedUntil > lastHeard;
    }

    /** Whether a radio with one address has played several neighbours in this attempt. */
    public synchronized boolean isCrowded() {
        return notes.crowded();
    }

    public synchronized AirReport report() {
        if (notes.crowded() && awaitsNextFrame()) {
            missedAck(notes.waitedUntil);
        }
        return new AirReport(
                lossRate(),
                notes.copies,
                notes.undelivered,
                notes.missed,
                notes.unchecked || awaitsNextFrame(),
                awaitsNextFrame(),
                notes.retried,
                notes.filtered,
                notes.crowded(),
                Optional.ofNullable(notes.interference),
                Optional.ofNullable(notes.spoilt));
    }

    /** What was counted, without the guess that a run begins with. */
    public synchronized double measuredLossRate() {
        return (lost - GUESSED_LOST) / counted;
    }

    private double lossRate() {
        return Math.min(HIGHEST_RATE, lost / counted);
    }

    synchronized AirMode mode() {
        return mode;
    }

    /** How often to send a frame that nobody will acknowledge. */
    synchronized int chooseCopies() {
        int enough = (int) Math.ceil(Math.log(NEGLIGIBLE) / Math.log(lossRate()));
        int copies = mode.repeats() ? Math.max(2, Math.min(MOST_COPIES, enough)) : 1;
        notes.copies = Math.max(notes.copies, copies);
        notes.undelivered += Math.pow(lossRate(), copies);
        return copies;
    }

    synchronized void spokeFor(long neighbour, boolean filtered) {
        notes.neighbours.add(neighbour);
        notes.filtered |= filtered;
    }

    /** A frame and its acknowledgement make two chances of a loss. */
    synchronized void asked(boolean acknowledged) {
        counted += 2;
        lost += acknowledged ? 0 : 1;
    }

    /** A new frame of the device's. */
    synchronized void heard(int sequence, long time) {
        int skipped = (sequence - lastSequence - 1) & 0xff;
        boolean known = !restarting && sequence != MacFrame.NO_SEQUENCE && lastSequence != MacFrame.NO_SEQUENCE;
        if (notes.crowded() && (!known || skipped > 0)) {
            missedAck(Math.min(lastHeard + 1, time));
        }
        lastSequence = sequence;
        lastHeard = time;
        notes.unchecked |= !known;
        notes.missed |= known && skipped > 0;
        if (known && skipped <= LONGEST_GAP && !notes.crowded()) {
            counted += 1 + skipped;
            lost += skipped;
        }
    }

    /** One of the device's frames has, or may have, gone without its acknowledgement. */
    synchronized void missedAck(long time) {
        if (needsAcks) {
            interfered(time, "the suite's radio may have left one of its frames unacknowledged");
        }
    }

    /** A retry that was heard has lost nothing, so it matters only if the device may do more about it. */
    synchronized void retried() {
        notes.retried |= needsAcks;
    }

    /** A wait has ended with nothing heard. */
    synchronized void waitedUntil(long time) {
        notes.waitedUntil = time;
    }

    /** While the device restarts, its sequence numbers begin anew. */
    synchronized void restarting(boolean begins) {
        restarting = begins;
        lastSequence = MacFrame.NO_SEQUENCE;
    }

    synchronized void interfered(long time, String what) {
        if (notes.interference == null) {
            notes.interference = new AirReport.Interference(time, what);
        }
    }

    synchronized void spoil(String why) {
        if (notes.spoilt == null) {
            notes.spoilt = why;
        }
    }
}
