package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.StepResult;
import dev.meshcert.text.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The files of Allure's results folder: a test for each scenario, tagged with its ids, with its trace attached. */
final class AllureResults {
    private static final Pattern OWN_NAME =
            Pattern.compile("meshcert-\\d+-(\\p{XDigit}{8}-)?\\d+-(result\\.json|attachment\\.txt)");

    private static final Pattern TAG_START = Pattern.compile("<(?=[A-Za-z/!?])");

    private final RunResult run;
    private final Map<String, FileContent> files = new LinkedHashMap<>();
    private final long began;
    private final String prefix;
    private long clock;

    private AllureResults(RunResult run) {
        this.run = run;
        this.began = Instant.parse(run.started()).toEpochMilli();
        this.clock = began;
        // The results of runs that start in the same second may be copied into one folder.
        this.prefix = "meshcert-" + began / 1000 + "-" + ResultsChecksum.of(run) + "-";
    }

    /** By file name. Each is made only when it is written. */
    static Map<String, FileContent> files(RunResult run) {
        AllureResults results = new AllureResults(run);
        results.add(
                "meshcert",
                TestCase.ofRun(run),
                run.reason(),
                List.of(label("parentSuite", "Verdict")),
                AllureParameters.ofVerdict(run));
        Map<String, List<RequirementResult>> byRule = new LinkedHashMap<>();
        run.requirements()
                .forEach(r -> byRule.computeIfAbsent(r.rule(), id -> new ArrayList<>())
                        .add(r));
        byRule.values().forEach(results::addRule);
        return results.files;
    }

    /** Whether some run of this suite wrote a file of this name. */
    static boolean isOwn(String name) {
        return OWN_NAME.matcher(name).matches();
    }

    private void addRule(List<RequirementResult> ids) {
        RequirementResult rule = ids.get(0);
        String protocol = Wording.protocol(rule.protocol());
        String story = rule.rule() + " " + rule.statement();
        List<Map<String, String>> labels = new ArrayList<>(List.of(
                label("parentSuite", protocol),
                label("suite", rule.sectionTitle()),
                label("subSuite", story),
                label("epic", protocol),
                label("feature", rule.sectionTitle()),
                label("story", story),
                label("severity", TestCase.severity(rule.level())),
                label("tag", rule.level().name())));
        ids.forEach(requirement -> labels.add(label("tag", requirement.id())));
        AllureParameters parameters = AllureParameters.of(run, rule.protocol());
        TestCase.of(rule, run.strict()).forEach(test -> add(rule.rule(), test, rule.statement(), labels, parameters));
    }

    private void add(
            String id,
            TestCase test,
            String description,
            List<Map<String, String>> labels,
            AllureParameters parameters) {
        ScenarioResult scenario = test.scenario();
        String stem = prefix + files.size();
        long start = clock;
        clock += scenario.wallMillis();
        String attachment = stem + "-attachment.txt";
        files.put(stem + "-result.json", out -> {
            Map<String, Object> result = new LinkedHashMap<>();
            String fullName = inert(id + ": " + test.name());
            result.put("uuid", stem);
            result.put("testCaseId", fullName);
            result.put("historyId", parameters.historyId(fullName));
            result.put("parameters", parameters.listed());
            result.put("fullName", fullName);
            result.put("name", inert(test.name()));
            // The plain description is read as Markdown, which lets HTML through.
            result.put(
                    "descriptionHtml",
                    test.output().isEmpty()
                            ? Markup.escaped(description)
                            : test.output().stream().map(Markup::escaped).collect(Collectors.joining("<br>")));
            result.put("start", start);
            result.put("stop", start + scenario.wallMillis());
            result.put("labels", labels);
            result.putAll(outcome(test));
            if (!scenario.trace().isEmpty()) {
                result.put("attachments", List.of(Map.of("name", "Trace", "type", "text/plain", "source", attachment)));
            }
            write(result, out);
        });
        if (!scenario.trace().isEmpty()) {
            files.put(
                    attachment, out -> out.write(TestAttachments.trace(scenario).getBytes(UTF_8)));
        }
    }

    private Map<String, Object> outcome(TestCase test) {
        Map<String, Object> outcome = new LinkedHashMap<>();
        String status = test.status().name().toLowerCase(Locale.ROOT);
        outcome.put("stage", "finished");
        outcome.put("status", status);
        if (test.status() != TestCase.Status.PASSED) {
            outcome.put(
                    "statusDetails",
                    Map.of(
                            "message",
                            inert(test.message()),
                            "trace",
                            withoutTags(lines(FailureText.evidence(test.scenario())))));
        }
        outcome.put(
                "steps",
                test.scenario().steps().stream().map(step -> step(step, status)).toList());
        return outcome;
    }

    private static Map<String, String> step(StepResult step, String statusOfTest) {
        String status = step.status() == StepResult.Status.STOPPED
                ? statusOfTest
                : step.status().label();
        return Map.of("name", inert(step.keyword() + " " + step.text()), "status", status, "stage", "finished");
    }

    private static Map<String, String> label(String name, String value) {
        return Map.of("name", name, "value", inert(value));
    }

    static String inert(String text) {
        return withoutTags(Printable.of(text));
    }

    // Allure 2.34 shows a status's details as HTML, and an entity would stay visible where Allure does escape.
    private static String withoutTags(String text) {
        return text.indexOf('<') < 0 ? text : TAG_START.matcher(text).replaceAll(Matcher.quoteReplacement("\\x3c"));
    }

    private static String lines(List<String> lines) {
        return lines.stream().map(Printable::of).collect(Collectors.joining("\n", "", "\n"));
    }

    private static void write(Map<String, Object> result, OutputStream out) throws IOException {
        try (JsonGenerator json = Json.open(out)) {
            Json.write(json, result);
        }
    }
}
