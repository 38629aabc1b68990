package dev.meshcert.capture.file;

/** The file cannot be read past this point. */
public final class BrokenFileException extends Exception {
    private static final long serialVersionUID = 1L;

    /** What it means for the rest of the file. */
    public enum Kind {
        /** The file merely ends early, so nothing in it is left unread. */
        CUT_OFF,
        /** What follows is not read. */
        DAMAGED,
        /** Compressed data shows damage only later, so what was read before cannot be trusted either. */
        CORRUPT
    }

    private final Kind kind;

    private BrokenFileException(String reason, Kind kind) {
        super(reason);
        this.kind = kind;
    }

    static BrokenFileException cutOff() {
        return new BrokenFileException("it ends inside a record", Kind.CUT_OFF);
    }

    static BrokenFileException damaged(String reason) {
        return new BrokenFileException(reason, Kind.DAMAGED);
    }

    static BrokenFileException corrupt(String reason) {
        return new BrokenFileException(reason, Kind.CORRUPT);
    }

    public Kind kind() {
        return kind;
    }
}
