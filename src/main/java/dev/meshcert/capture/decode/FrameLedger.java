package dev.meshcert.capture.decode;

import dev.meshcert.lowpan.Reassembly;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Accounts for every frame of a capture, once: as judged, as other traffic, or as left out for a cause. */
public final class FrameLedger implements Reassembly.Listener {
    private final Map<OmissionCause, FrameNumbers> leftOut = new EnumMap<>(OmissionCause.class);

    /** The other fragments of a datagram, under the frame whose fate they share. */
    private final Map<Long, FrameNumbers> fragments = new HashMap<>();

    private long judged;
    private long other;

    public void judged(long frame) {
        judged += countWithFragments(frame);
    }

    public void other(long frame) {
        other += countWithFragments(frame);
    }

    public void leaveOut(OmissionCause cause, long frame) {
        moveTo(leftOut.computeIfAbsent(cause, unused -> new FrameNumbers()), frame);
    }

    @Override
    public void copy(long frame) {
        leaveOut(OmissionCause.COPY, frame);
    }

    @Override
    public void merge(long frame, long into) {
        if (frame != into) {
            moveTo(fragments.computeIfAbsent(into, unused -> new FrameNumbers()), frame);
        }
    }

    @Override
    public void incomplete(long frame) {
        leaveOut(OmissionCause.FRAGMENTS, frame);
    }

    private void moveTo(FrameNumbers target, long frame) {
        target.add(frame);
        FrameNumbers more = fragments.remove(frame);
        if (more != null) {
            target.addAll(more);
        }
    }

    private long countWithFragments(long frame) {
        FrameNumbers more = fragments.isEmpty() ? null : fragments.remove(frame);
        return more == null ? 1 : 1 + more.count();
    }

    public FrameNumbers of(OmissionCause cause) {
        return leftOut.getOrDefault(cause, new FrameNumbers());
    }

    /** One for each cause, with its cure. */
    public List<String> notices() {
        return leftOut.entrySet().stream()
                .map(entry -> entry.getValue() + ": " + entry.getKey().phrase())
                .toList();
    }

    /** Such as "10 judged, 41 other traffic, 2 left out". */
    public String tally() {
        long omitted = leftOut.values().stream().mapToLong(FrameNumbers::count).sum();
        return judged + " judged, " + other + " other traffic, " + omitted + " left out";
    }
}
