package dev.meshcert.bytes;

/** A codec's named refusal: the bytes cannot be parsed or authenticated. */
public final class MalformedException extends Exception {
    private static final long serialVersionUID = 1L;

    private final String reason;

    public MalformedException(String reason) {
        // Refusals are routine under fuzzing, and a stack trace would dominate their cost.
        super(reason, null, false, false);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
