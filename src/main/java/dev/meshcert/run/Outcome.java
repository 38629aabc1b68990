package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.results.Level;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.cucumber.UnknownStepException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How a scenario ended. */
public record Outcome(
        Verdict verdict,
        @Nullable String reason,
        @Nullable Mismatch mismatch,
        @Nullable Output offending) {
    public static final Outcome PASS = new Outcome(Verdict.PASS, null, null, null);

    static final String DIFFERS = "the draft is silent, and the device differs from the suite's choice: ";

    /** The part that a step plays, which its keyword gives. */
    public enum Role {
        SET_UP,
        CHECK,
        TWIN;

        /** The role of the next step: {@code And} and {@code *} carry this one on. */
        public Role next(String keyword) {
            return switch (keyword) {
                case "Given", "When" -> SET_UP;
                case "Then" -> CHECK;
                case "But" -> TWIN;
                default -> this;
            };
        }
    }

    /** Whether a check was not met, which at the level INFO is no breach. */
    boolean isBroken() {
        return verdict.isBreach() || String.valueOf(reason).startsWith(DIFFERS);
    }

    public static Outcome of(Verdict verdict, String reason) {
        return new Outcome(verdict, reason, null, null);
    }

    public static Outcome of(Breach breach, Level level) {
        return broken(level, new Mismatch(breach.expected(), breach.got()), breach.offending());
    }

    /** Judges what a step threw. Only an unmet expectation in a check counts against the device. */
    public static Outcome of(Throwable thrown, Role role, Level level) {
        Throwable error = ownCause(thrown);
        if (error instanceof Unmet unmet) {
            Mismatch mismatch = new Mismatch(unmet.expected(), unmet.got());
            if (role == Role.CHECK) {
                return broken(level, mismatch, unmet.offending());
            }
            String part = role == Role.TWIN
                    ? "the twin stimulus failed, so the check proves nothing: "
                    : "the set-up failed: ";
            return new Outcome(Verdict.INCONCLUSIVE, part + mismatch, mismatch, unmet.offending());
        }
        if (error instanceof Undecided undecided) {
            return of(undecided.applies() ? Verdict.INCONCLUSIVE : Verdict.NOT_APPLICABLE, undecided.reason());
        }
        if (error instanceof RefusedException refused) {
            return of(Verdict.INCONCLUSIVE, "the device refused a request: " + refused.reason());
        }
        if (error instanceof DeviceException trouble) {
            boolean notRun = trouble instanceof UnsupportedException || Shutdown.requested();
            return of(notRun ? Verdict.NOT_RUN : Verdict.INCONCLUSIVE, trouble.reason());
        }
        if (error instanceof BadFieldException) {
            return of(Verdict.INCONCLUSIVE, "the device's report cannot be read: " + error.getMessage());
        }
        if (error instanceof UnknownStepException) {
            return of(Verdict.INCONCLUSIVE, String.valueOf(error.getMessage()));
        }
        return of(Verdict.INCONCLUSIVE, "a step could not run: " + error + origin(error));
    }

    /** Sees through the exceptions in which Cucumber wraps one of ours. */
    public static Throwable ownCause(Throwable thrown) {
        for (Throwable error = thrown; error != null; error = error.getCause()) {
            if (error.getClass().getName().startsWith("dev.meshcert.")) {
                return error;
            }
        }
        return thrown;
    }

    private static String origin(Throwable error) {
        return Arrays.stream(error.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("dev.meshcert."))
                .findFirst()
                .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
                .orElse("");
    }

    private static Outcome broken(Level level, Mismatch mismatch, @Nullable Output offending) {
        String caveat = level == Level.INFO ? DIFFERS : "";
        return new Outcome(level.whenBroken(), caveat + mismatch, mismatch, offending);
    }
}
