package dev.meshcert.umesh.stack;

import dev.meshcert.device.Platform;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Mode;
import java.util.EnumSet;
import java.util.Set;

/** What a vendor decides when building a node. These are the reference's choices; another build overrides some. */
public class Parts {
    public Set<Mode> modes() {
        return EnumSet.allOf(Mode.class);
    }

    public boolean routes() {
        return true;
    }

    public long highestTid() {
        return Dialect.MAX_INTEGER;
    }

    /** "Node identification": TIDs come from a random source. */
    public long drawTid(Platform platform) {
        return platform.random().nextLong(highestTid()) + 1;
    }

    public long drawRequestId(Platform platform) {
        return platform.random().nextLong(Dialect.MAX_INTEGER);
    }

    /** The label of the node's nth route, counting from 0. */
    public long label(long index) {
        return index % Dialect.MAX_INTEGER;
    }

    /** How many counter values a receiver tries, since a lost packet leaves the two ends apart. */
    public int counterWindow() {
        return 16;
    }

    public int mostPendingRequests() {
        return BoundedMap.USUAL_CAPACITY;
    }

    public int mostRoutes() {
        return BoundedMap.USUAL_CAPACITY;
    }

    public int keyExchangeL3() {
        return 1;
    }

    public int uorpL3() {
        return 4;
    }

    public int labelParameter() {
        return 0;
    }

    /** Milliseconds for which the owner of an address waits for a better copy of a request. */
    public long replyDelay() {
        return 100;
    }

    /** Milliseconds to wait for a reply, for attempts counted from 0. */
    public long searchWait(int attempt) {
        return 400L << attempt;
    }

    /** The hop limit of a search for the nearest route. */
    public long searchRadius(int attempt) {
        return 2L << (2 * attempt);
    }

    public Ranking ranking() {
        return new Ranking();
    }
}
