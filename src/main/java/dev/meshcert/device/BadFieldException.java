package dev.meshcert.device;

/** A named value is missing or has the wrong form. */
public final class BadFieldException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public BadFieldException(String message) {
        super(message);
    }
}
