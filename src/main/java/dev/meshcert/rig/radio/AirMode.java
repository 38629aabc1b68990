package dev.meshcert.rig.radio;

/**
 * How one attempt uses the air. Each choice has a weakness that the other lacks.
 *
 * @param repeats whether a frame that nobody acknowledges is sent several times, which a device may take for several
 * @param hearsAll whether a radio with one address hears every frame and acknowledges none; otherwise it hears and
 *     acknowledges for the last neighbour to speak
 */
public record AirMode(boolean repeats, boolean hearsAll) {
    public static final AirMode USUAL = new AirMode(true, false);

    /** For a judge that allows for loss itself. */
    public static final AirMode PLAIN = new AirMode(false, false);
}
