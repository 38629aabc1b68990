package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Moment;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.steps.HeardMessages;
import dev.meshcert.text.Durations;
import dev.meshcert.umesh.model.Dissection;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Hears what the device sends and reports, and waits for it or for its absence. */
public final class Listener {
    private final Session session;
    private final Declarations declared;

    private final IdentityHashMap<Output, Dissection> unread = new IdentityHashMap<>();
    private int looked;
    final HeardMessages<HeardMessage> heard;

    public Listener(Session session, Declarations declared) {
        this.session = session;
        this.declared = declared;
        this.heard = new HeardMessages<>(session, this::asTheModelRead);
    }

    /** The model has decoded each frame, since it follows the keys and their counters. */
    private Optional<HeardMessage> asTheModelRead(Output.Transmission output) {
        List<Moment> history = session.history();
        while (looked < history.size()) {
            if (history.get(looked++) instanceof Moment.Sent sent && sent.description() instanceof Dissection content) {
                unread.put(sent.output(), content);
            }
        }
        return Optional.ofNullable(unread.remove(output)).map(content -> new HeardMessage(output, content));
    }

    List<Output.Event> events(Mark since, String name) {
        return session.since(since).stream()
                .flatMap(output -> event(output, name).stream())
                .toList();
    }

    private static Optional<Output.Event> event(Output output, String name) {
        return output instanceof Output.Event event && event.name().equals(name)
                ? Optional.of(event)
                : Optional.empty();
    }

    /** Whether an event has these fields, in any letter case. */
    static boolean has(Output.Event event, Fields wanted) {
        return wanted.asMap().entrySet().stream()
                .allMatch(field -> field.getValue()
                        .equalsIgnoreCase(event.fields().find(field.getKey()).orElse("")));
    }

    Optional<Output.Event> awaitEvent(Mark since, long window, String name, Predicate<Output.Event> wanted) {
        return session.await(since, window, output -> event(output, name).filter(wanted));
    }

    HeardMessage expectFrame(Mark since, String expected, Predicate<HeardMessage> wanted) {
        Optional<HeardMessage> found = heard.await(since, declared.reaction(), wanted);
        if (found.isEmpty()
                && heard.since(since).stream().flatMap(this::retyped).anyMatch(wanted)) {
            throw Undecided.inconclusive(
                    "the device sent " + expected + " with the wrong type bits, which have a requirement of their own");
        }
        return found.orElseThrow(() -> missing(since, expected));
    }

    /** What a uORP message that cannot be read would be with other type bits. */
    private Stream<HeardMessage> retyped(HeardMessage heard) {
        Dissection content = heard.content();
        Packet packet = content.packet();
        if (packet == null || content.problem().isEmpty()) {
            return Stream.empty();
        }
        return Stream.of(RoutingMessage.Type.values()).flatMap(type -> {
            try {
                RoutingMessage message = declared.messages().decode(type.stampedOn(packet.payload()));
                return Stream.of(new HeardMessage(
                        heard.output(), new Dissection(content.frame(), content.sealed(), packet, message, "")));
            } catch (MalformedException e) {
                return Stream.empty();
            }
        });
    }

    Output.Event expectEvent(Mark since, String name, Fields wanted) {
        return awaitEvent(since, declared.reaction(), name, event -> has(event, wanted))
                .orElseThrow(() -> missing(since, "the event " + name + " " + wanted));
    }

    /** The complaint that something did not come, with what came first in its place. */
    Unmet missing(Mark since, String expected) {
        String within = expected + " within " + Durations.format(declared.reaction());
        return session.since(since).stream()
                .findFirst()
                .map(output -> new Unmet(within, describe(output), output))
                .orElseGet(() -> new Unmet(within, "nothing"));
    }

    /** Lets the device finish its reaction to a stimulus. */
    void settle(Mark stimulus) {
        session.waitUntil(stimulus.time() + declared.reaction() + session.tolerance());
    }

    /** Fails on a forbidden output, now or by the end of the scenario. */
    void forbid(Mark since, String expected, Predicate<Output> forbidden) {
        settle(since);
        heard.forbid(since, expected, forbidden, this::describe);
    }

    void forbidFrame(Mark since, String expected, Predicate<HeardMessage> forbidden) {
        forbid(since, expected, heard.where(forbidden));
    }

    void forbidEvent(Mark since, String expected, String name, Predicate<Output.Event> forbidden) {
        forbid(since, expected, output -> event(output, name).filter(forbidden).isPresent());
    }

    private String describe(Output output) {
        return output instanceof Output.Event event
                ? "the event " + event.name() + " " + event.fields()
                : Objects.toString(heard.of(output).map(HeardMessage::content).orElse(null));
    }
}
