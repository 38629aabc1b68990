package dev.meshcert.capture.file;

/** The file cannot be read past this point. */
public final class BrokenFileException extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean cutOff;

    private BrokenFileException(String reason, boolean cutOff) {
        super(reason);
        this.cutOff = cutOff;
    }

    static BrokenFileException cutOff() {
        return new BrokenFileException("it ends inside a record", true);
    }

    static BrokenFileException damaged(String reason) {
        return new BrokenFileException(reason, false);
    }

    /** Whether the file merely ends early, so that nothing in it is left unread. */
    public boolean isCutOff() {
        return cutOff;
    }
}
