package dev.meshcert.capture.judge;

import dev.meshcert.capture.select.Sender;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.results.Level;
import dev.meshcert.results.Mismatch;
import java.util.Locale;
import java.util.function.Consumer;

/** Prints one line for each breach, while a sniffer is still running. */
public final class LiveBreachPrinter implements BreachListener {
    private final Catalog catalog;
    private final Consumer<String> terminal;

    public LiveBreachPrinter(Catalog catalog, Consumer<String> terminal) {
        this.catalog = catalog;
        this.terminal = terminal;
    }

    @Override
    public void broken(String requirement, Sender sender, long frame, Mismatch mismatch, boolean certain) {
        catalog.rule(requirement)
                .map(Rule::level)
                .filter(level -> level != Level.INFO)
                .ifPresent(level -> {
                    String word = certain ? level.whenBroken().label().toUpperCase(Locale.ROOT) : "SUSPECT";
                    terminal.accept(word + " " + requirement + " (" + level + ")  frame " + frame + " from " + sender
                            + ": " + mismatch);
                });
    }

    @Override
    public void withdrawn(String requirement, long frame, long original) {
        terminal.accept("WITHDRAWN " + requirement + "  frame " + frame + " was a relayed or damaged copy of frame "
                + original);
    }
}
