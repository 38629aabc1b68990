package dev.meshcert.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The content of results.json.
 *
 * @param reason the rule behind the verdict
 * @param whole whether every requirement of each protocol was chosen
 * @param featuresDigest SHA-256 over the feature files of the protocols that were chosen
 * @param started in ISO 8601, UTC
 * @param troubles each time that the device crashed or was lost, or the run was cut short
 * @param messages how many messages were decoded, when a capture was judged
 * @param scope present when the conformance scenarios were run on a device
 * @param interop present when devices met in meshes
 * @param fuzz present when codecs or devices were fuzzed; no requirement is judged then
 */
public record RunResult(
        int format,
        RunVerdict verdict,
        String reason,
        long seed,
        boolean strict,
        boolean whole,
        String suiteVersion,
        String featuresDigest,
        String started,
        long wallMillis,
        String rig,
        List<DeviceResult> devices,
        List<String> troubles,
        @Nullable Long messages,
        @Nullable Scope scope,
        List<RequirementResult> requirements,
        @Nullable InteropResult interop,
        @Nullable FuzzResult fuzz) {

    public static final int FORMAT = 1;

    public @Nullable Shard shard() {
        return scope == null ? null : scope.shard();
    }

    /** That of the verdict, unless fuzzing found something. */
    public int exitCode() {
        return fuzz != null && !fuzz.findings().isEmpty() ? 1 : verdict.exitCode();
    }
}
