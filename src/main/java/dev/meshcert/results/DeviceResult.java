package dev.meshcert.results;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The device that one protocol's scenarios met, and what they assumed of it.
 *
 * @param clock {@code stepped} or {@code real}; {@code unknown} if it never answered
 * @param settings the readings used
 * @param notices declarations that were ignored, and capabilities that were used but not declared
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
        List<String> undefined) {
    /** Adds notices. Each is kept once, and in order, so that merged shards give what one run does. */
    public DeviceResult withNotices(List<String> more) {
        List<String> all = Stream.concat(notices.stream(), more.stream())
                .distinct()
                .sorted()
                .toList();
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
                all,
                undefined);
    }
}
