package dev.meshcert.mle.model;

import dev.meshcert.protocol.Findings;
import java.util.HashMap;
import java.util.Map;

/**
 * Holds back a breach that a device's own lawful choice could explain, such as dropping a link, until it has come
 * several times. Once the device is seen to make that choice with no cause, none is reported.
 */
final class RepeatedBreaches {
    private final int needed;
    private final Map<String, Integer> counts = new HashMap<>();
    private boolean excused;

    RepeatedBreaches(int needed) {
        this.needed = needed;
    }

    void excuse() {
        excused = true;
    }

    boolean isExcused() {
        return excused;
    }

    Findings filter(Findings findings) {
        return new Findings() {
            @Override
            public void held(String requirement) {
                findings.held(requirement);
            }

            @Override
            public void broken(String requirement, String expected, String got) {
                if (!excused && counts.merge(requirement, 1, Integer::sum) >= needed) {
                    findings.broken(requirement, expected, got + ", " + needed + " times");
                }
            }
        };
    }
}
