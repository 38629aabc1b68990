package dev.meshcert.doctor;

/** The outcome of one step of {@code meshcert doctor}. */
public record CheckResult(Grade grade, String step, String text) {
    /** A note does not keep a run from starting. */
    public enum Grade {
        OK,
        NOTE,
        FAIL
    }

    static CheckResult ok(String step, String text) {
        return new CheckResult(Grade.OK, step, text);
    }

    static CheckResult note(String step, String text) {
        return new CheckResult(Grade.NOTE, step, text);
    }

    static CheckResult fail(String step, String text) {
        return new CheckResult(Grade.FAIL, step, text);
    }
}
