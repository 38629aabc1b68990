package dev.meshcert.run.cucumber;

/** A step's phrase has no definition. */
public final class UnknownStepException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnknownStepException(String phrase) {
        super("there is no step '" + phrase + "' (see 'meshcert list steps')", null, false, false);
    }
}
