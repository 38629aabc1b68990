package dev.meshcert.rig.radio;

import dev.meshcert.rig.RigCheck;
import java.util.List;
import java.util.Optional;

/** The way to the air, for the suite and for the device that {@code serve} plays. */
public interface RadioCarrier {
    /** Waits up to this many milliseconds for something that is not there yet, such as a USB port. */
    Transceiver suiteEnd(RadioNetwork network, long patience);

    /** The place is the device's own serial port, where it needs one. */
    Transceiver deviceEnd(RadioNetwork network, Optional<String> place);

    /** For {@code doctor}. */
    List<RigCheck> checks(RadioNetwork network);

    /** What to look at when nothing is heard, as the end of a sentence that begins "Check that". */
    String advice();
}
