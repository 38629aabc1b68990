package dev.meshcert.rig.radio;

/** Two ways to use the air. Each has a weakness that the other lacks, so a breach has to show in both. */
public enum AirMode {
    /** Each broadcast is sent several times. A radio with one address acknowledges for the last neighbour to speak. */
    REPEATING,
    /** Each broadcast is sent once. A radio with one address hears every frame, and acknowledges none. */
    OVERHEARING;

    public AirMode other() {
        return this == REPEATING ? OVERHEARING : REPEATING;
    }
}
