package dev.meshcert.protocol;

/** Where a {@link Watcher} reports on the output that it is looking at. */
public interface Findings {
    /** The rule applied to this output, and held. */
    void held(String requirement);

    void broken(String requirement, String expected, String got);
}
