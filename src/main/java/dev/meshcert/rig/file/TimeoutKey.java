package dev.meshcert.rig.file;

import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.rig.Rig;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The keys of {@code [timeouts]}, in milliseconds. */
enum TimeoutKey {
    GREETING(Timeouts.DEFAULT.greeting(), 1, "for the port and the greeting, after each restart"),
    REPLY(Timeouts.DEFAULT.reply(), 1, "for any other reply"),
    RECOVERY(Timeouts.DEFAULT.recovery(), 1, "in all, for getting a lost device back"),
    RESET(20_000, 1, "for the reset command"),
    BOOT(1000, 0, "for a bare device to boot after the reset command"),
    SPACING(30, 0, "between frames on different links of a bare device, which keeps their order"),
    CONTAINER(600_000, 1, "for building, pulling or starting a container"),
    TOLERANCE(Rig.DEFAULT_TOLERANCE, 0, "by which a time on a real clock may be off");

    private static final long LONGEST = 3_600_000;

    /** With more, the draft's own times, such as MLE's delay of up to a second, could not be judged. */
    private static final long WIDEST_TOLERANCE = 500;

    final long fallback;
    final String purpose;
    private final long shortest;

    TimeoutKey(long fallback, long shortest, String purpose) {
        this.fallback = fallback;
        this.shortest = shortest;
        this.purpose = purpose;
    }

    static List<String> keys() {
        return Arrays.stream(values()).map(TimeoutKey::key).toList();
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    long in(RigTable timeouts) {
        return timeouts.find(key())
                .map(entry -> entry.number(shortest, this == TOLERANCE ? WIDEST_TOLERANCE : LONGEST))
                .orElse(fallback);
    }
}
