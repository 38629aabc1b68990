package dev.meshcert.report;

import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** junit.xml: a suite for each requirement id, and a case for each of its scenarios. */
final class JunitXml {
    private JunitXml() {}

    static void write(RunResult result, OutputStream out) {
        Map<String, List<TestCase>> suites = new LinkedHashMap<>();
        suites.put("meshcert", List.of(TestCase.ofRun(result)));
        for (RequirementResult requirement : result.requirements()) {
            suites.put(requirement.id(), TestCase.of(requirement, result.strict()));
        }
        Markup xml = new Markup(out).raw("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        List<TestCase> all = suites.values().stream().flatMap(List::stream).toList();
        open(xml, "testsuites", "meshcert: " + Wording.subject(result), all, result.wallMillis());
        suites.forEach((name, cases) -> {
            long millis =
                    cases.stream().mapToLong(c -> c.scenario().wallMillis()).sum();
            open(xml, "testsuite", name, cases, millis);
            cases.forEach(testCase -> testCase(xml, name, testCase));
            xml.close("testsuite").newline();
        });
        xml.close("testsuites").newline().flush();
    }

    private static void open(Markup xml, String tag, String name, List<TestCase> cases, long millis) {
        xml.open(
                        tag,
                        "name",
                        name,
                        "tests",
                        Integer.toString(cases.size()),
                        "failures",
                        count(cases, TestCase.Status.FAILED),
                        "errors",
                        count(cases, TestCase.Status.BROKEN),
                        "skipped",
                        count(cases, TestCase.Status.SKIPPED),
                        "time",
                        TraceText.seconds(millis))
                .newline();
    }

    private static String count(List<TestCase> cases, TestCase.Status status) {
        return Long.toString(cases.stream().filter(c -> c.status() == status).count());
    }

    private static void testCase(Markup xml, String suite, TestCase testCase) {
        ScenarioResult scenario = testCase.scenario();
        String time = TraceText.seconds(scenario.wallMillis());
        xml.raw("  ").open("testcase", "classname", className(suite), "name", testCase.name(), "time", time);
        if (testCase.status() == TestCase.Status.SKIPPED) {
            xml.element("skipped", "", "message", testCase.message());
        } else if (testCase.status() != TestCase.Status.PASSED) {
            String tag = testCase.status() == TestCase.Status.FAILED ? "failure" : "error";
            xml.open(
                    tag,
                    "message",
                    testCase.message(),
                    "type",
                    scenario.verdict().label());
            FailureText.evidence(scenario).forEach(line -> xml.text(line).newline());
            xml.close(tag);
        }
        if (!testCase.output().isEmpty()) {
            xml.open("system-out");
            testCase.output().forEach(line -> xml.text(line).newline());
            xml.close("system-out");
        }
        xml.close("testcase").newline();
    }

    /** Jenkins takes what precedes the last dot for a package, so the id's prefix is that, and it keeps no other. */
    private static String className(String id) {
        String name = id.replace('.', '_');
        int dash = name.indexOf('-');
        return dash < 0 ? name : name.substring(0, dash) + "." + name;
    }
}
