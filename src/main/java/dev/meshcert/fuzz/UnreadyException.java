package dev.meshcert.fuzz;

/** The device could not be brought into a state, so no move was played. */
final class UnreadyException extends Exception {
    private static final long serialVersionUID = 1L;

    private final String reason;

    UnreadyException(String reason) {
        super(reason, null, false, false);
        this.reason = reason;
    }

    String reason() {
        return reason;
    }
}
