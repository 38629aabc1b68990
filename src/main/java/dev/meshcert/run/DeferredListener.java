package dev.meshcert.run;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.ScenarioResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Keeps what another thread's run reports, so that the real listener hears one protocol after another. */
final class DeferredListener implements RunListener {
    private final List<Consumer<RunListener>> calls = new ArrayList<>();

    @Override
    public void connected(Protocol protocol, Profile profile) {
        calls.add(listener -> listener.connected(protocol, profile));
    }

    @Override
    public void planned(Protocol protocol, List<Scenario> scenarios, Map<Scenario, Long> expectedMillis) {
        calls.add(listener -> listener.planned(protocol, scenarios, expectedMillis));
    }

    @Override
    public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
        calls.add(listener -> listener.finished(rule, scenario, result, history));
    }

    void replayTo(RunListener listener) {
        calls.forEach(call -> call.accept(listener));
    }
}
