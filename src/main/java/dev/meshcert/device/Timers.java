package dev.meshcert.device;

import java.util.Comparator;
import java.util.TreeSet;

/** A stack's pending timers. Those due at the same instant run in the order they were set. */
public final class Timers {
    /** One pending task. */
    public final class Timer {
        private final long due;
        private final long order = created++;
        private final Runnable task;

        private Timer(long due, Runnable task) {
            this.due = due;
            this.task = task;
        }

        public void cancel() {
            pending.remove(this);
        }
    }

    private final TreeSet<Timer> pending =
            new TreeSet<>(Comparator.<Timer>comparingLong(timer -> timer.due).thenComparingLong(timer -> timer.order));
    private final Platform platform;
    private long created;

    public Timers(Platform platform) {
        this.platform = platform;
    }

    public Timer after(long millis, Runnable task) {
        Timer timer = new Timer(platform.now() + millis, task);
        pending.add(timer);
        return timer;
    }

    public long nextDeadline() {
        return pending.isEmpty() ? Stack.NEVER : pending.first().due;
    }

    public void runDue() {
        while (nextDeadline() <= platform.now()) {
            Timer timer = pending.first();
            pending.remove(timer);
            timer.task.run();
        }
    }

    public int size() {
        return pending.size();
    }
}
