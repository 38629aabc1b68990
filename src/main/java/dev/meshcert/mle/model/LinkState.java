package dev.meshcert.mle.model;

import org.jspecify.annotations.Nullable;

/** The values that one of section 3's two states may have for one neighbour, as far as the traffic tells. */
final class LinkState {
    private static final long OPEN = Long.MAX_VALUE;

    private static final class Value {
        /** Until when the device may report this value. */
        long lawfulUntil = Declarations.NEVER;

        /** A message that was to have no effect, and would have brought this value. */
        @Nullable
        Flaw suspect;

        /** A report of the other value rules this one out only after this time. */
        long settledAt = Declarations.NEVER;
    }

    private final Value whenTrue = new Value();
    private final Value whenFalse = new Value();
    private final String defaultRule;
    private String rule;
    private String reason = "nothing has set it";
    private boolean confirmed;
    private boolean untouched = true;

    LinkState(String defaultRule) {
        this.defaultRule = defaultRule;
        rule = defaultRule;
        whenFalse.lawfulUntil = OPEN;
    }

    private Value of(boolean value) {
        return value ? whenTrue : whenFalse;
    }

    /** The state has this value, and what the device sends from the given time on says so. */
    void set(boolean value, long settledAt, String byRule, String because) {
        Value other = of(!value);
        other.lawfulUntil = other.suspect == null ? Math.min(other.lawfulUntil, settledAt) : settledAt;
        other.suspect = null;
        allow(value, settledAt);
        rule = byRule;
        reason = because;
        confirmed = false;
        untouched = false;
    }

    /** The state may take this value, at any time up to the given one. */
    void allow(boolean value, long settledAt) {
        Value allowed = of(value);
        allowed.lawfulUntil = OPEN;
        allowed.settledAt = Math.max(allowed.settledAt, settledAt);
    }

    /** Like {@link #allow}, but with a flaw the device is to blame if the state does take the value. */
    void mayTake(boolean value, long settledAt, @Nullable Flaw flaw) {
        Value taken = of(value);
        if (flaw == null) {
            allow(value, settledAt);
        } else {
            taken.suspect = flaw.or(taken.suspect);
            taken.settledAt = Math.max(taken.settledAt, settledAt);
        }
    }

    boolean isCertainly(boolean value) {
        return of(!value).lawfulUntil != OPEN && of(!value).suspect == null;
    }

    boolean permits(boolean value, long time) {
        return time <= of(value).lawfulUntil;
    }

    @Nullable
    Flaw suspectFor(boolean value) {
        return of(value).suspect;
    }

    /** Whether the device has reported the value since it was last set, so that a change has a later cause. */
    boolean isConfirmed() {
        return confirmed;
    }

    boolean isUntouched() {
        return untouched;
    }

    String rule() {
        return rule;
    }

    String reason() {
        return reason;
    }

    /** Narrows the state to what the device has reported, rightly or not. */
    void reported(boolean value, long time) {
        Value seen = of(value);
        Value other = of(!value);
        if (permits(value, time) && (seen.lawfulUntil != OPEN || time <= other.settledAt)) {
            return;
        }
        if (other.lawfulUntil == OPEN) {
            rule = defaultRule;
            reason = "the device has said so, and nothing has changed it since";
        }
        seen.lawfulUntil = OPEN;
        seen.suspect = null;
        if (time > other.settledAt) {
            other.lawfulUntil = Declarations.NEVER;
            other.suspect = null;
            confirmed = true;
        }
    }
}
