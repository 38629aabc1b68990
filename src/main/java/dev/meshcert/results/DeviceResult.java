package dev.meshcert.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The device that one protocol's scenarios met, and what they assumed of it.
 *
 * @param clock {@code stepped} or {@code real}; {@code unknown} if it never answered
 * @param settings the readings used
 * @param notices declarations that were ignored, or that the device showed to be wrong
 * @param undefined what the draft leaves undefined, and so cannot be certified
 */
public record DeviceResult(
        String protocol,
        String draft,
        String name,
        String version,
        String clock,
        long toleranceMillis,
        List<String> controls,
        Map<String, Boolean> capabilities,
        Map<String, String> timers,
        Map<String, String> values,
        Map<String, String> settings,
        List<String> notices,
        List<String> undefined,
        @Nullable Observed observed) {
    public Observed observedOrNothing() {
        return observed == null ? Observed.NOTHING : observed;
    }

    public DeviceResult with(List<String> moreNotices, Observed more) {
        return new DeviceResult(
                protocol,
                draft,
                name,
                version,
                clock,
                toleranceMillis,
                controls,
                capabilities,
                timers,
                values,
                settings,
                Observed.joined(notices, moreNotices),
                undefined,
                observedOrNothing().plus(more));
    }
}
