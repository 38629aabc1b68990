package dev.meshcert.run.cucumber;

import dev.meshcert.catalog.Scenario;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One execution's state. Cucumber makes the plugin and the object factory by name, so this reaches them as the
 * thread's context class loader: there is no static, and concurrent executions stay apart.
 */
final class Theatre extends ClassLoader {
    private record Place(String resource, int line) {}

    private record Booking(Scenario scenario, Function<Scenario, Performance> stage) {}

    private final Map<Place, Booking> bookings = new HashMap<>();
    private final Map<String, String> texts = new HashMap<>();
    private @Nullable Performance current;

    Theatre() {
        super(Theatre.class.getClassLoader());
    }

    static Theatre ofThisThread() {
        return (Theatre) Thread.currentThread().getContextClassLoader();
    }

    void book(String resource, Scenario scenario, Function<Scenario, Performance> stage) {
        texts.put(resource, scenario.file().text());
        bookings.put(new Place(resource, scenario.line()), new Booking(scenario, stage));
    }

    String text(String resource) {
        return Objects.requireNonNull(texts.get(resource));
    }

    boolean isBooked(String resource, int line) {
        return bookings.containsKey(new Place(resource, line));
    }

    boolean isOver() {
        return bookings.isEmpty() && current == null;
    }

    void begin(String resource, int line) {
        Booking booking = bookings.remove(new Place(resource, line));
        if (booking == null) {
            throw new IllegalStateException("Cucumber ran " + resource + ":" + line + " unasked");
        }
        current = booking.stage().apply(booking.scenario());
    }

    Performance current() {
        if (current == null) {
            throw new IllegalStateException("no scenario is running");
        }
        return current;
    }

    void finish() {
        current().finish();
        current = null;
    }
}
