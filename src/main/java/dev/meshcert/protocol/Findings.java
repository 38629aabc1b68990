package dev.meshcert.protocol;

/** Where a {@link Watcher} reports on the output or the deadline that it is looking at. */
public interface Findings {
    /** The rule applied, and held. */
    void held(String requirement);

    void broken(String requirement, String expected, String got);

    /** The device shows beyond doubt that it has an optional feature, which is then tested whatever it declares. */
    default void used(String capability) {}

    /** The device shows beyond doubt that a timer or a value is other than declared. It is then tested with this one. */
    default void corrected(String term, Object value) {}

    /**
     * The device shows that a declaration is wrong or missing, but not what would be right. The run is incomplete.
     *
     * @param seen what it did, as a clause such as "it changes its TID"; without values that differ from run to run
     */
    default void contradicted(String term, String seen) {}
}
