package dev.meshcert.bench;

/** Ends a scenario without a judgement, under any keyword. */
public final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;
    private final boolean applies;

    private Undecided(String reason, boolean applies) {
        super(reason, null, false, false);
        this.reason = reason;
        this.applies = applies;
    }

    /** What the device did neither shows nor breaks the requirement. */
    public static Undecided inconclusive(String reason) {
        return new Undecided(reason, true);
    }

    /** The scenario does not apply, going by what is declared. Never use it for what the device did. */
    public static Undecided notApplicable(String reason) {
        return new Undecided(reason, false);
    }

    public String reason() {
        return reason;
    }

    public boolean applies() {
        return applies;
    }
}
