package dev.meshcert.doctor;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.Fields;
import dev.meshcert.device.agent.AgentDevice;
import dev.meshcert.device.agent.AgentServer;
import dev.meshcert.device.agent.Line;
import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;

/** Finds how long a protocol's requests to an agent get, by playing its written scenarios to the reference's agent. */
final class LongestRequest implements LineChannel {
    private static final Map<String, Integer> KNOWN = new ConcurrentHashMap<>();

    private final AgentServer agent;
    private final Queue<String> replies = new ArrayDeque<>();
    private int longest;

    private LongestRequest(AgentServer agent) {
        this.agent = agent;
    }

    /** In bytes, with the line's end. */
    static int of(Protocol protocol) {
        return KNOWN.computeIfAbsent(protocol.name(), name -> measure(protocol));
    }

    private static int measure(Protocol protocol) {
        ReferenceConnector reference = new ReferenceConnector("", Fields.NONE);
        LongestRequest line = new LongestRequest(new AgentServer(reference.simulate(protocol)));
        List<Rule> written = Catalog.of(protocol).rules().stream()
                .filter(rule -> !rule.walks())
                .toList();
        TrialRun.of(
                Rig.of("reference", List.of(), reference), AgentDevice.over(line, Timeouts.DEFAULT), protocol, written);
        return line.longest;
    }

    @Override
    public void send(String line) {
        // As with the highest sequence number.
        int digits = line.indexOf(' ', line.indexOf(' ') + 1) - line.indexOf(' ') - 1;
        longest = Math.max(
                longest,
                line.length() - digits + Integer.toString(Line.MAX_SEQUENCE).length() + 1);
        replies.addAll(agent.answer(line));
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        return Optional.ofNullable(replies.poll());
    }

    @Override
    public void close() {}
}
