package dev.meshcert.text;

/** A wrong call or a bad input file. The command prints the message and exits 2. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    public UsageException(String reason) {
        super(reason);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
