package dev.meshcert.rig.radio;

import dev.meshcert.device.Output;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the air may have done to one attempt at a scenario.
 *
 * @param lossRate the chance that a frame is lost, going by the whole run so far
 * @param copies how often each unacknowledged stimulus was sent; 0 if there was none
 * @param missed whether the device's sequence numbers show a frame that was not heard
 * @param unchecked whether there was a wait in which they could not have shown one
 * @param retried whether the device sent a frame again, as it does when it hears no acknowledgement
 * @param filtered whether the radio heard only the frames to one address at a time
 * @param crowded whether, besides, the suite played several neighbours
 * @param handicap the first thing that the device must not be blamed after
 * @param spoilt why nothing can be concluded, if so
 */
public record AirReport(
        double lossRate,
        int copies,
        boolean missed,
        boolean unchecked,
        boolean retried,
        boolean filtered,
        boolean crowded,
        Optional<Handicap> handicap,
        Optional<String> spoilt) {

    /** Something that the rig or the air did to the device. */
    public record Handicap(long time, String what) {}

    /** The chance that a lost frame has changed what the attempt showed. */
    public double doubt() {
        if (crowded && (missed || unchecked)) {
            return 1;
        }
        // A frame that is known to be lost always calls for a second look.
        double heard = missed ? Math.max(0.01, lossRate) : unchecked ? lossRate : 0;
        return heard + (copies == 0 ? 0 : Math.pow(lossRate, copies));
    }

    /** The handicap, if it came before an output. Null stands for the end of the attempt. */
    public Optional<Handicap> handicapBefore(@Nullable Output output) {
        return handicap.filter(first -> output == null || first.time() < output.time());
    }
}
