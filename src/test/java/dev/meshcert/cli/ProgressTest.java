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
        assertThat(shown(false, 20_000).lines())
                .containsExactly("MLE: 2 scenarios in real time, about 51 s", "MLE: 1 of 2, 1 failed, about 51 s left");
        assertThat(shown(false, 10_000).lines()).hasSize(1);
    }

    @Test
    void aTerminalGetsOneLineThatIsWipedAtTheEnd() {
        assertThat(shown(true, 10_000))
                .containsPattern("\rMLE: 0 of 2\rMLE: 1 of 2, 1 failed, about 41 s left\r {38}\r$");
    }

    /** Two scenarios are foreseen to take 10 s and 40 s, and the first fails. */
    private static String shown(boolean terminal, long firstTakes) {
        Protocol mle = Protocols.named("mle");
        Rule rule = Catalog.of(mle).rule("MLE-8-5").orElseThrow();
        List<Scenario> two = rule.scenarios().subList(0, 2);
        StringWriter text = new StringWriter();
        AtomicLong clock = new AtomicLong();
        try (Progress progress = new Progress(new PrintWriter(text), terminal, clock::get)) {
            progress.planned(mle, two, Map.of(two.get(0), 10_000L, two.get(1), 40_000L));
            clock.set(firstTakes);
            progress.finished(rule, two.get(0), ScenarioResult.skipped("", Verdict.FAIL, "", "", ""), List.of());
        }
        return text.toString();
    }
}
