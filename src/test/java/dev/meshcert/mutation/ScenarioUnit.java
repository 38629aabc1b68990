package dev.meshcert.mutation;

import dev.meshcert.protocol.Protocols;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.pitest.testapi.AbstractTestUnit;
import org.pitest.testapi.Description;
import org.pitest.testapi.ResultCollector;
import org.pitest.testapi.TestUnit;

/** One scenario under one setting, as a test for PIT. One that does not pass on the clean reference is never used. */
final class ScenarioUnit extends AbstractTestUnit {
    private static final long ENDLESS_CPU_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final ScheduledExecutorService WATCHDOG = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "watchdog");
        thread.setDaemon(true);
        return thread;
    });
    private static final Trials TRIALS = new Trials(Protocols.named(System.getProperty("mutation.protocol")));

    /** Every scenario under the defaults, and again under each of the other settings. */
    static final List<TestUnit> ALL = Stream.concat(
                    Stream.of(""),
                    Stream.of(System.getProperty("mutation.settings", "").split(";", -1)))
            .distinct()
            .flatMap(setting -> TRIALS.under(setting).stream())
            .distinct()
            .<TestUnit>map(ScenarioUnit::new)
            .toList();

    private final Trials.Trial trial;

    private ScenarioUnit(Trials.Trial trial) {
        super(new Description(trial.name(), ScenarioUnit.class));
        this.trial = trial;
    }

    @Override
    public void execute(ResultCollector results) {
        results.notifyStart(getDescription());
        Future<?> watch = haltIfEndless();
        try {
            TRIALS.complaint(trial, "")
                    .ifPresentOrElse(
                            complaint -> results.notifyEnd(getDescription(), new AssertionError(complaint)),
                            () -> results.notifyEnd(getDescription()));
        } catch (RuntimeException e) {
            results.notifyEnd(getDescription(), e);
        } finally {
            watch.cancel(false);
        }
    }

    // PIT's own limit is on the wall clock, where a busy machine would kill mutants that no scenario notices.
    private Future<?> haltIfEndless() {
        long thread = Thread.currentThread().getId();
        long began = THREADS.getThreadCpuTime(thread);
        Runnable check = () -> {
            if (THREADS.getThreadCpuTime(thread) - began > ENDLESS_CPU_NANOS) {
                halt();
            }
        };
        return WATCHDOG.scheduleWithFixedDelay(check, 1, 1, TimeUnit.SECONDS);
    }

    /** PIT calls this a run error, as it does any death of its JVM. A line in a file tells the two apart. */
    private void halt() {
        try {
            Path endless = Path.of(System.getProperty("mutation.report"), "endless.txt");
            Files.writeString(endless, trial.name() + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}
