package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.InteropResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Scope;
import dev.meshcert.text.Durations;
import java.util.List;
import java.util.Map;

/** What was tested, with what, and on which assumptions. */
final class DeviceSection {
    private DeviceSection() {}

    static void write(Markup page, RunResult result) {
        page.open("section", "id", "subject").element("h2", "What was tested").open("div", "class", "cards");
        InteropResult interop = result.interop();
        if (interop == null) {
            result.devices().forEach(device -> device(page, device, "device"));
        } else {
            interop.entrants().forEach(entrant -> device(page, entrant.device(), "device: " + entrant.label()));
        }
        run(page, result);
        page.close("div").close("section").newline();
    }

    private static void device(Markup page, DeviceResult device, String title) {
        page.open("div", "class", "card").element("h3", Wording.protocol(device.protocol()) + " " + title);
        page.open("dl");
        Page.fact(page, "Name", device.name().isEmpty() ? "not known" : device.name());
        Page.fact(page, "Firmware", device.version());
        Page.fact(page, "Tested against", device.draft());
        String tolerance = ", with a tolerance of " + Durations.format(device.toleranceMillis());
        Page.fact(page, "Clock", device.clock() + (device.toleranceMillis() == 0 ? "" : tolerance));
        words(page, "Has", capabilities(device, true));
        words(page, "Lacks", capabilities(device, false));
        words(page, "Readings", pairs(device.settings(), ""));
        words(page, "Timers", pairs(device.timers(), " ms"));
        words(page, "Values", pairs(device.values(), ""));
        words(page, "Controls", device.controls());
        device.notices().forEach(notice -> Page.fact(page, "Notice", notice));
        page.close("dl").close("div");
    }

    private static void run(Markup page, RunResult result) {
        page.open("div", "class", "card").element("h3", "Run").open("dl");
        Page.fact(page, "Rig", result.rig());
        Page.fact(page, "Started", result.started().replace("T", " ").replace("Z", " UTC"));
        Page.fact(page, "Took", Durations.format(result.wallMillis()));
        Page.fact(page, "Scope", scope(result));
        Page.fact(page, "Messages", result.messages() == null ? "" : result.messages() + " decoded");
        Page.fact(page, "Seed", Long.toString(result.seed()));
        Page.fact(page, "Strict", result.strict() ? "yes: a broken SHOULD counts as a failure" : "no");
        Page.fact(page, "Suite", "meshcert " + result.suiteVersion());
        if (!result.featuresDigest().isEmpty()) {
            page.element("dt", "Features")
                    .open("dd")
                    .text("SHA-256 ")
                    .element("code", result.featuresDigest())
                    .close("dd");
        }
        page.close("dl").close("div");
    }

    private static String scope(RunResult result) {
        Scope scope = result.scope();
        if (scope == null) {
            return "";
        }
        String chosen = scope.selectors().isEmpty() ? "every requirement" : String.join(", ", scope.selectors());
        return scope.shard() == null ? chosen : chosen + "; " + scope.shard();
    }

    private static List<String> capabilities(DeviceResult device, boolean declared) {
        return device.capabilities().entrySet().stream()
                .filter(capability -> capability.getValue() == declared)
                .map(Map.Entry::getKey)
                .toList();
    }

    private static List<String> pairs(Map<String, String> values, String unit) {
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue() + unit)
                .toList();
    }

    private static void words(Markup page, String term, List<String> words) {
        if (!words.isEmpty()) {
            page.element("dt", term).open("dd", "class", "words");
            words.forEach(word -> page.element("code", word).text(" "));
            page.close("dd");
        }
    }
}
