package dev.meshcert.run.cucumber;

import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Runs batches on the calling thread. Loading the steps is costly, so they are kept for the next call. */
public final class CucumberEngine {
    private static final Map<String, Queue<StepRunner>> IDLE = new ConcurrentHashMap<>();

    private CucumberEngine() {}

    /**
     * Begins and finishes every scenario of every batch exactly once, or throws.
     *
     * @param stepsPackages with commas between them
     */
    public static void run(String stepsPackages, List<Batch> batches) {
        Queue<StepRunner> idle = IDLE.computeIfAbsent(stepsPackages, unused -> new ConcurrentLinkedQueue<>());
        StepRunner runner = idle.poll();
        if (runner == null) {
            runner = new StepRunner(List.of(stepsPackages.split(",", -1)));
        }
        for (Batch batch : batches) {
            for (Scenario scenario : fileByFile(batch.scenarios())) {
                runner.run(scenario, batch.starter());
            }
        }
        idle.add(runner);
    }

    private static List<Scenario> fileByFile(List<Scenario> scenarios) {
        Map<FeatureFile, List<Scenario>> byFile = new LinkedHashMap<>();
        scenarios.forEach(scenario -> byFile.computeIfAbsent(scenario.file(), file -> new ArrayList<>())
                .add(scenario));
        return byFile.values().stream()
                .flatMap(ofFile -> ofFile.stream().sorted(Comparator.comparingInt(Scenario::line)))
                .toList();
    }
}
