package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.list;

import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.LinkQuality;
import java.util.Comparator;
import java.util.List;

/** Spreads the neighbour list over several Advertisements, eight records at a time. */
public final class PagedLists extends MleTamper {
    private static final int PAGE = 8;

    private final boolean lastPageIsComplete;
    private int first;

    /** @param lastPageIsComplete true for the fault, in which C marks the end of a round */
    public PagedLists(boolean lastPageIsComplete) {
        this.lastPageIsComplete = lastPageIsComplete;
    }

    @Override
    protected void sending(Frame frame, Datagram datagram) {
        emit(datagram.isMulticast() ? list(this::nextPage).apply(datagram) : datagram);
    }

    private LinkQuality nextPage(LinkQuality whole) {
        List<LinkQuality.Entry> sorted = whole.entries().stream()
                .sorted(Comparator.comparing(entry -> entry.address().hex()))
                .toList();
        int from = first < sorted.size() ? first : 0;
        first = Math.min(sorted.size(), from + PAGE);
        boolean complete = whole.complete() && first == sorted.size() && (from == 0 || lastPageIsComplete);
        return new LinkQuality(complete, whole.addressSize(), sorted.subList(from, first));
    }
}
