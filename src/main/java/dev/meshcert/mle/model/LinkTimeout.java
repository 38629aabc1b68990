package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Rules;
import org.jspecify.annotations.Nullable;

/** When silence may, should not and should end the link to one neighbour (sections 3 and 6.3). */
final class LinkTimeout {
    /** A device that keeps 16 bits of a longer Timeout may drop the link at any time, and breaks no MUST by that. */
    private static final long LONGEST_SAFE = 65_000;

    /** What is left of such a Timeout is taken to outlast a prompt handshake. */
    private static final long HANDSHAKE_TIME = 100;

    /** A device may count a neighbour's silence in whole seconds. */
    private static final long TICK = 1000;

    private static final long ENDLESS = Long.MAX_VALUE / 4;
    private static final Flaw TOO_SOON =
            Flaw.should(Rules.TIMEOUT, "a silence that is shorter than the neighbour's Timeout");

    private long heardAt = Declarations.NEVER;
    private long shortest = ENDLESS;
    private long longest;
    private long promised;
    private @Nullable Flaw flawed;
    private long flawedShortest = ENDLESS;

    /** The device has taken a message of the neighbour's for a sign of life. */
    void heard(long time) {
        heardAt = Math.max(heardAt, time);
    }

    /** Notes a Timeout that the device may have read, or a link message without one, which may withdraw it. */
    void given(IncomingMessage incoming) {
        long millis = incoming.timeout();
        if (millis >= 0 || incoming.asksForLink() || incoming.message().accepts()) {
            promised = Math.min(promised, millis);
        }
        if (millis < 0) {
            return;
        }
        long atWorst = millis > LONGEST_SAFE ? HANDSHAKE_TIME : millis;
        longest = Math.max(longest, millis);
        Flaw flaw = incoming.flaw();
        if (flaw == null) {
            shortest = Math.min(shortest, atWorst);
        } else {
            flawed = flaw.or(flawed);
            flawedShortest = Math.min(flawedShortest, atWorst);
        }
    }

    /** The device has accepted the link with this Timeout. It may cap one that is far beyond its own. */
    void promise(long millis, Declarations declared) {
        promised = declared.endsSilentLinks
                ? Math.min(millis, declared.linkTimeout + 3 * declared.advertisementInterval)
                : 0;
    }

    void mayBeAnything() {
        shortest = 0;
        longest = ENDLESS;
        promised = 0;
    }

    /** Applies to the neighbour what its silence up to now allows. The counter may go with the link. */
    void age(Neighbour neighbour, long now, Declarations declared) {
        long silence = now - heardAt + declared.tolerance;
        if (mayHaveRunOut(Math.min(shortest, declared.linkTimeout), silence)) {
            neighbour.mayBeDropped(now + declared.lag, silence + TICK + declared.lag < promised ? TOO_SOON : null);
            neighbour.counter.forget();
        } else if (mayHaveRunOut(flawedShortest, silence)) {
            neighbour.mayBeDropped(now + declared.lag, flawed);
            neighbour.counter.forget();
        }
    }

    private static boolean mayHaveRunOut(long timeout, long silence) {
        return silence >= timeout - Math.min(TICK, timeout / 2);
    }

    /** The draft does not say how soon a link ends, so this allows each timeout twice. */
    long longestSilence(Declarations declared) {
        return 2 * (longest + declared.linkTimeout) + declared.lag;
    }
}
