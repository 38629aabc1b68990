package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RunResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What tells one device's result of a test from another's. Allure takes results with the same history id for retries,
 * and shows only the last.
 *
 * @param identity part of the history id
 * @param firmware shown, but no part of it, since a history is there to compare versions
 */
record AllureParameters(Map<String, String> identity, String firmware) {
    static AllureParameters of(RunResult run, String protocol) {
        return of(
                run,
                run.devices().stream()
                        .filter(device -> device.protocol().equals(protocol))
                        .toList());
    }

    /** Each protocol and each shard has a verdict of its own. */
    static AllureParameters ofVerdict(RunResult run) {
        AllureParameters parameters = of(run, run.devices());
        parameters.identity.put("protocol", joined(run.devices(), DeviceResult::protocol));
        if (run.shard() != null) {
            parameters.identity.put("shard", run.shard().toString());
        }
        return parameters;
    }

    private static AllureParameters of(RunResult run, List<DeviceResult> devices) {
        Map<String, String> identity = new LinkedHashMap<>();
        identity.put("device", joined(devices, DeviceResult::name));
        identity.put("rig", AllureResults.inert(run.rig()));
        return new AllureParameters(identity, joined(devices, DeviceResult::version));
    }

    private static String joined(List<DeviceResult> devices, Function<DeviceResult, String> property) {
        return AllureResults.inert(devices.stream().map(property).distinct().collect(Collectors.joining(", ")));
    }

    String historyId(String fullName) {
        return fullName + " " + identity;
    }

    List<Map<String, Object>> listed() {
        List<Map<String, Object>> listed = new ArrayList<>();
        identity.forEach((name, value) -> listed.add(Map.of("name", name, "value", value)));
        listed.add(Map.of("name", "firmware", "value", firmware, "excluded", true));
        return listed;
    }
}
