package dev.meshcert.rig.radio;

import dev.meshcert.device.Output;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the air may have done to one attempt at a scenario.
 *
 * @param lossRate the chance that a frame is lost, going by the whole run so far
 * @param copies how often each unacknowledged stimulus was sent; 0 if there was none
 * @param undelivered how many of those stimuli may be expected not to have arrived
 * @param missed whether the device's sequence numbers show a frame that was not heard
 * @param unchecked whether there was a wait in which they could not have shown one
 * @param openEnded whether that wait was the attempt's last
 * @param retried whether a device that needs acknowledgements sent a frame again, as it does when it hears none
 * @param filtered whether the radio heard only the frames to one address at a time
 * @param crowded whether, besides, the suite played several neighbours
 * @param interference the first thing that the device must not be blamed after
 * @param spoilt why nothing can be concluded, if so
 */
public record AirReport(
        double lossRate,
        int copies,
        double undelivered,
        boolean missed,
        boolean unchecked,
        boolean openEnded,
        boolean retried,
        boolean filtered,
        boolean crowded,
        Optional<Interference> interference,
        Optional<String> spoilt) {

    /** Something that the rig or the air did to the device. */
    public record Interference(long time, String what) {}

    /** Whether the radio may have missed a frame for want of its addressee's address, which no repeat would cure. */
    public boolean mayHaveBeenDeaf() {
        return crowded && (missed || unchecked);
    }

    /** The chance that a random loss has changed what the attempt showed. */
    public double doubt() {
        // A frame that is known to be lost always calls for a second look.
        double heard = missed ? Math.max(0.01, lossRate) : unchecked ? lossRate : 0;
        return heard + undelivered;
    }

    /** The interference, if it came no later than an output. Null stands for the end of the attempt. */
    public Optional<Interference> interferenceBefore(@Nullable Output output) {
        return interference.filter(first -> output == null || first.time() <= output.time());
    }

    /** Whether every frame is accounted for: each stimulus was acknowledged, and all that the device sent was heard. */
    public boolean isComplete() {
        return !missed && !openEnded && !retried && copies == 0 && interference.isEmpty() && spoilt.isEmpty();
    }
}
