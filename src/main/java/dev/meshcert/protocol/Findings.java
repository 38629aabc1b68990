package dev.meshcert.protocol;

/** Where a {@link Watcher} reports on the output that it is looking at. */
public interface Findings {
    /** The rule applied to this output, and held. */
    void held(String requirement);

    void broken(String requirement, String expected, String got);

    /**
     * The output shows beyond doubt that the device has an optional feature. If the device does not declare it, the
     * results say that scenarios were skipped for it. No verdict changes.
     */
    default void used(String capability) {}
}
