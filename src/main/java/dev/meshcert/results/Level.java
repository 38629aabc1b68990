package dev.meshcert.results;

/** How binding a requirement is. */
public enum Level {
    MUST,
    SHOULD,
    /** It rests on the suite's own choice where the draft is silent, and never affects the run's verdict. */
    INFO;

    /** The verdict for a device that does otherwise. */
    public Verdict whenBroken() {
        return switch (this) {
            case MUST -> Verdict.FAIL;
            case SHOULD -> Verdict.WARN;
            case INFO -> Verdict.INCONCLUSIVE;
        };
    }
}
