package dev.meshcert.play;

import org.jspecify.annotations.Nullable;

/** The device could not be brought into a state, so no move was played. */
public final class UnreadyException extends Exception {
    private static final long serialVersionUID = 1L;

    private final String reason;

    public UnreadyException(String reason) {
        this(reason, null);
    }

    public UnreadyException(String reason, @Nullable Throwable cause) {
        super(reason, cause, false, false);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
