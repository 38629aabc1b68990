package dev.meshcert.walk;

import dev.meshcert.bench.Moment;
import dev.meshcert.bench.Session;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Output;
import java.util.HashSet;
import java.util.Set;

/** Finds a device that only echoes, as a looped line does. An echo is well formed, so it keeps many rules of a model. */
public final class EchoDetector {
    private EchoDetector() {}

    /** Whether the device has sent back each frame that it was given, and has put out nothing else. */
    public static boolean onlyEchoes(Session session) {
        Set<Bytes> given = new HashSet<>();
        Set<Bytes> sent = new HashSet<>();
        for (Moment moment : session.history()) {
            if (moment instanceof Moment.Injected injected) {
                given.add(injected.frame().data());
            } else if (moment instanceof Moment.Sent output) {
                sent.add(output.output().frame().data());
            }
        }
        return sent.equals(given) && session.outputs().stream().noneMatch(Output.Event.class::isInstance);
    }
}
