package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void aLogGetsPlainLinesWithTheTimeLeft() {
        assertThat(shown(false, 20_000, 65_000).lines())
                .containsExactly(
                        "MLE: 3 scenarios in real time, about 81 s",
                        "MLE: 1 of 3, 1 failed, about 71 s left",
                        "MLE: 2 of 3, 2 failed, about 36 s left");
        assertThat(shown(false, 10_000).lines()).hasSize(1);
    }

    @Test
    void aTerminalGetsOneLineThatIsWipedAtTheEnd() {
        assertThat(shown(true, 10_000))
                .containsPattern("\rMLE: 0 of 3\rMLE: 1 of 3, 1 failed, about 71 s left\r {38}\r$");
    }

    /** Three scenarios are foreseen to take 10 s, 40 s and 30 s, and fail at the given times. */
    private static String shown(boolean terminal, long... times) {
        Protocol mle = Protocols.named("mle");
        Rule rule = Catalog.of(mle).rule("MLE-8-5").orElseThrow();
        List<Scenario> three = rule.scenarios().subList(0, 3);
        StringWriter text = new StringWriter();
        AtomicLong clock = new AtomicLong();
        try (Progress progress = new Progress(new PrintWriter(text), terminal, clock::get)) {
            progress.planned(mle, three, Map.of(three.get(0), 10_000L, three.get(1), 40_000L, three.get(2), 30_000L));
            for (int i = 0; i < times.length; i++) {
                clock.set(times[i]);
                progress.finished(rule, three.get(i), ScenarioResult.skipped("", Verdict.FAIL, "", "", ""), List.of());
            }
        }
        return text.toString();
    }
}
