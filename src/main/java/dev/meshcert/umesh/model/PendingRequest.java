package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the device may hold under one request id. */
final class PendingRequest {
    /** Whether a reply has passed. */
    enum Stage {
        OPEN,
        PERHAPS_ANSWERED,
        ANSWERED
    }

    final long id;

    /** Those of late, even if they were to be dropped. */
    final List<RequestCopy> copies = new ArrayList<>(2);

    /** Each copy that may be the saved one, whose sender is the way back. */
    final List<RequestCopy> saved = new ArrayList<>(2);

    final List<ReceivedReply> answers = new ArrayList<>(0);

    /** What the device has sent under this id of late, which it may repeat. */
    final Map<RoutingMessage, Long> sent = new HashMap<>(2);

    Stage stage = Stage.OPEN;
    int serial;
    int lastAnswer;

    /** The table's count of replies at its latest copy. */
    int repliesSeen;

    /** Until when it is surely held, as long as the table's count of evictions stays at {@link #heldSince}. */
    long heldUntil = Long.MIN_VALUE;

    long heldSince;

    /** The id has come in a way that the specification does not foresee, such as for two addresses. */
    boolean irregular;

    /** It has come in a form that devices may read in different ways, so nothing under it is judged. */
    boolean illegible;

    /** The search of the device's own that used the id. */
    @Nullable
    Search search;

    PendingRequest(long id) {
        this.id = id;
    }

    /** The device has surely never held it. */
    boolean isNew() {
        return saved.isEmpty() && search == null && !irregular;
    }

    void forgetOld(Timing timing) {
        copies.removeIf(copy -> !timing.isRecent(copy.time));
        answers.removeIf(answer -> !timing.isRecent(answer.time));
        sent.values().removeIf(time -> !timing.isRecent(time));
    }
}
