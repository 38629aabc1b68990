package dev.meshcert.rig.bare;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.text.Durations;

/** Tells that a bare device is gone, which nothing but its silence shows. */
final class SilenceDetector {
    /** One scenario may rightly wait long for nothing; the next has a twin stimulus at least. */
    private static final int SCENARIOS = 3;

    private final long patience;
    private final String advice;
    private long millis;
    private int scenarios;
    private boolean waited;

    SilenceDetector(long patience, String advice) {
        this.patience = patience;
        this.advice = advice;
    }

    void lasted(long more) {
        millis += more;
        waited = true;
    }

    void broken() {
        millis = 0;
        scenarios = 0;
        waited = false;
    }

    void scenarioBegins() {
        scenarios += waited ? 1 : 0;
        waited = false;
        check();
    }

    void check() {
        if (scenarios >= SCENARIOS && millis >= patience) {
            throw new DeviceLostException("nothing was heard from it for " + Durations.format(millis / 1000 * 1000)
                    + ". " + advice.substring(0, advice.length() - 1));
        }
    }
}
