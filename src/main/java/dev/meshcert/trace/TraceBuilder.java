package dev.meshcert.trace;

import dev.meshcert.bench.Moment;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.results.TraceEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a session's history into the trace that results keep. */
public final class TraceBuilder {
    private static final int OPENING = 30;
    private static final int WINDOW = 70;
    private static final int AFTER_OFFENDER = 10;

    /** Tells whose each moment is. */
    public interface Parties {
        /** The device at which it happened: {@link TraceEntry#DEVICE} if there is only one. */
        String actor(Moment moment);

        String receiver(Moment.Sent sent);
    }

    private final Parties parties;
    private final long origin;
    private final @Nullable Output offending;

    private TraceBuilder(Parties parties, long origin, @Nullable Output offending) {
        this.parties = parties;
        this.origin = origin;
        this.offending = offending;
    }

    /** A long history keeps its opening, and what led up to the offending output or to its end. */
    public static List<TraceEntry> of(Session session, @Nullable Output offending) {
        Parties parties = new Parties() {
            @Override
            public String actor(Moment moment) {
                return TraceEntry.DEVICE;
            }

            @Override
            public String receiver(Moment.Sent sent) {
                return session.addresseeOf(sent.output().frame());
            }
        };
        return of(session.history(), parties, offending);
    }

    /** The same, for a history that may have several devices. */
    public static List<TraceEntry> of(List<Moment> history, Parties parties, @Nullable Output offending) {
        return history.isEmpty()
                ? List.of()
                : new TraceBuilder(parties, history.get(0).time(), offending).entries(history);
    }

    private List<TraceEntry> entries(List<Moment> history) {
        int end = history.size();
        for (int i = 0; i < history.size(); i++) {
            if (isOffending(history.get(i))) {
                end = Math.min(end, Math.max(OPENING + WINDOW, i + 1 + AFTER_OFFENDER));
            }
        }
        int opening = Math.min(OPENING, end);
        int resume = Math.max(opening, end - WINDOW);
        List<TraceEntry> entries = new ArrayList<>();
        history.subList(0, opening).forEach(moment -> entries.add(entry(moment)));
        noteOmitted(history.subList(opening, resume), entries);
        history.subList(resume, end).forEach(moment -> entries.add(entry(moment)));
        noteOmitted(history.subList(end, history.size()), entries);
        return List.copyOf(entries);
    }

    private void noteOmitted(List<Moment> omitted, List<TraceEntry> entries) {
        if (!omitted.isEmpty()) {
            entries.add(plain(omitted.get(0), TraceEntry.Kind.NOTE, omitted.size() + " entries left out", Fields.NONE));
        }
    }

    // Two equal frames at one instant are still two frames, and only one is the offender.
    @SuppressWarnings("ReferenceEquality")
    private boolean isOffending(Moment moment) {
        return (moment instanceof Moment.Sent sent && sent.output() == offending)
                || (moment instanceof Moment.Heard heard && heard.output() == offending);
    }

    private TraceEntry entry(Moment moment) {
        String actor = parties.actor(moment);
        TraceEntry entry = entryOfDevice(moment);
        return actor.equals(TraceEntry.DEVICE) ? entry : entry.at(actor);
    }

    private TraceEntry entryOfDevice(Moment moment) {
        if (moment instanceof Moment.Injected injected) {
            return frame(
                    moment,
                    injected.peer(),
                    TraceEntry.DEVICE,
                    injected.frame(),
                    injected.description().get());
        }
        if (moment instanceof Moment.Sent sent) {
            Frame frame = sent.output().frame();
            return frame(
                    moment,
                    TraceEntry.DEVICE,
                    parties.receiver(sent),
                    frame,
                    sent.description().get());
        }
        if (moment instanceof Moment.Applied applied) {
            return control(moment, applied.input());
        }
        Output output = ((Moment.Heard) moment).output();
        return output instanceof Output.Event event
                ? plain(moment, TraceEntry.Kind.EVENT, event.name(), event.fields())
                : plain(moment, TraceEntry.Kind.LOG, ((Output.Log) output).text(), Fields.NONE);
    }

    private TraceEntry control(Moment moment, Input input) {
        if (input instanceof Input.Start start) {
            return plain(moment, TraceEntry.Kind.CONTROL, "start", start.configuration());
        }
        if (input instanceof Input.Link link) {
            return plain(
                    moment,
                    TraceEntry.Kind.CONTROL,
                    "link " + link.link() + (link.up() ? " up" : " down"),
                    link.options());
        }
        if (input instanceof Input.Action action) {
            return plain(moment, TraceEntry.Kind.CONTROL, action.name(), action.fields());
        }
        return plain(moment, TraceEntry.Kind.CONTROL, input instanceof Input.Reboot ? "reboot" : "reset", Fields.NONE);
    }

    private TraceEntry plain(Moment moment, TraceEntry.Kind kind, String name, Fields fields) {
        return TraceEntry.of(
                moment.time() - origin, kind, name, fields.withoutKeys().asMap(), isOffending(moment));
    }

    private TraceEntry frame(Moment moment, String from, String to, Frame frame, Description description) {
        return new TraceEntry(
                moment.time() - origin,
                TraceEntry.Kind.FRAME,
                from,
                to,
                description.name(),
                description.headline().asMap(),
                description.details().asMap(),
                frame.data().hex(),
                isOffending(moment));
    }
}
