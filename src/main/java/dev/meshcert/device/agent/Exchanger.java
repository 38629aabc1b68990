package dev.meshcert.device.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import dev.meshcert.text.Durations;
import dev.meshcert.text.EscapeCodes;
import dev.meshcert.text.Printable;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns an unreliable channel into requests that run once and replies that arrive whole. */
final class Exchanger {
    private static final int MAX_EVENTS = 100_000;
    private static final int RECENT_NUMBERS = 1000;
    private static final long SHORTEST_PATIENCE = 20;
    private static final long LONGEST_PATIENCE = 500;
    private static final int SHOWN_AT_EACH_END = 60;

    private final LineChannel channel;
    private final Consumer<String> log;

    // A random start keeps a new host from being handed the reply that the agent kept for the last one.
    private int sequence = ThreadLocalRandom.current().nextInt(Line.MAX_SEQUENCE + 1);
    private long exchanges;
    private int longestAnswered;
    private double roundTrip = 25;

    Exchanger(LineChannel channel, Consumer<String> log) {
        this.channel = channel;
        this.log = log;
    }

    /**
     * Goes on from the number that the agent expects. If this host used that number lately, copies of its old requests
     * and replies may still be on their way, so the numbers up to the present are used up on requests that do nothing.
     */
    void rejoinAt(int next, long timeout) {
        int newest = sequence;
        int recent = (int) Math.min(exchanges, RECENT_NUMBERS);
        sequence = (next - 1) & Line.MAX_SEQUENCE;
        for (int spent = 0; spent < 2 * recent; spent++) {
            int behind = (newest - sequence) & Line.MAX_SEQUENCE;
            if (behind == 0 || behind > recent) {
                return;
            }
            Line closing = exchange("hello", Fields.NONE, timeout).closing();
            if (closing.verb().equals("sequence")) {
                sequence = (closing.fields().integer("next", 0, Line.MAX_SEQUENCE) - 1) & Line.MAX_SEQUENCE;
            }
        }
    }

    /** Repeats the request until its reply is whole, or no more of the reply has come for the timeout. */
    Reply exchange(String verb, Fields fields, long timeout) {
        sequence = Line.after(sequence);
        exchanges++;
        String request = new Line(Line.Sender.HOST, sequence, verb, fields).encode();
        long sending = channel.transferMillis(request.length());
        long patience = Math.min(LONGEST_PATIENCE, SHORTEST_PATIENCE + (long) (4 * roundTrip));
        long began = WallClock.millis();
        long giveUpAt = began + sending + timeout;
        long repeatAt = began + sending + patience;
        boolean repeated = false;
        Gathering gathering = new Gathering();
        channel.send(request);
        while (true) {
            Shutdown.check();
            Optional<String> text = channel.receive(Math.max(1, Math.min(100, repeatAt - WallClock.millis())));
            long now = WallClock.millis();
            if (text.isPresent() && gathering.take(text.get())) {
                Reply reply = gathering.whole();
                if (reply != null) {
                    // A slow reply to a repeated request may be the first one's, so it only nudges the estimate.
                    double took = (double) (now - began);
                    roundTrip += ((repeated ? Math.min(took, 2 * roundTrip + 1) : took) - roundTrip) / 8;
                    longestAnswered = Math.max(longestAnswered, request.length());
                    return reply;
                }
                giveUpAt = Math.min(now + timeout, began + sending + 4 * timeout);
                repeatAt =
                        now + patience + channel.transferMillis(2 * text.get().length());
            } else if (now >= giveUpAt) {
                throw DeviceLostException.byTimeout("no reply to '" + verb + "' within " + Durations.format(timeout)
                        + ": "
                        + channel.outage()
                                .orElseGet(() -> overrun(request, gathering).orElseGet(gathering::diagnosis)));
            } else if (now >= repeatAt) {
                channel.send(request);
                repeated = true;
                patience = Math.min(LONGEST_PATIENCE, 2 * patience);
                repeatAt = now + sending + patience;
            }
        }
    }

    /**
     * Tells a line that cuts long requests from a device that is gone. A short request with the same number is safe: the
     * agent runs only one of the two.
     */
    private Optional<String> overrun(String request, Gathering unanswered) {
        String hello = new Line(Line.Sender.HOST, sequence, "hello", Fields.NONE).encode();
        if (unanswered.heardAgent() || request.length() <= Math.max(longestAnswered, hello.length())) {
            return Optional.empty();
        }
        Gathering gathering = new Gathering();
        channel.send(hello);
        long giveUpAt = WallClock.millis() + channel.transferMillis(request.length()) + LONGEST_PATIENCE;
        while (gathering.closing == null && WallClock.millis() < giveUpAt) {
            channel.receive(SHORTEST_PATIENCE).ifPresent(gathering::take);
        }
        Line closing = gathering.closing;
        return closing != null
                        && (closing.fields().has("agent") || closing.verb().equals("sequence"))
                ? Optional.of("the agent answers a short request, but not this one of " + (request.length() + 1)
                        + " bytes, as when its receive buffer is overrun; 'meshcert doctor' measures that")
                : Optional.empty();
    }

    /** The lines of one reply, gathered over any number of repeats. */
    private final class Gathering {
        private final TreeMap<Integer, Line> events = new TreeMap<>();
        private @Nullable Line closing;
        private @Nullable String damage;
        private @Nullable String lastNoise;
        private boolean echoed;

        /** Whether the text was a part of the reply that had not come before. */
        boolean take(String text) {
            int start = Line.Sender.AGENT.startIn(text);
            if (start != 0) {
                overhear(start < 0 ? text : text.substring(0, start));
            }
            if (start < 0) {
                return false;
            }
            // Only from the marker on: noise before it might look like the start of a code, and swallow it.
            String plain = EscapeCodes.strip(text.substring(start)).trim();
            Line line;
            try {
                line = Line.decode(Line.Sender.AGENT, plain);
            } catch (MalformedException e) {
                damage = e.reason() + " in \"" + bothEnds(withoutEcho(plain)) + "\"";
                return false;
            }
            if (line.sequence() != sequence) {
                return false;
            }
            return switch (line.verb()) {
                case "ok", "err", "booted", "sequence" -> close(line);
                default -> events.putIfAbsent(line.fields().integer("i", 0, MAX_EVENTS - 1), line) == null;
            };
        }

        private boolean close(Line line) {
            boolean news = !line.equals(closing);
            closing = line;
            return news;
        }

        private void overhear(String text) {
            echoed |= Line.Sender.HOST.startIn(text) >= 0;
            String noise = EscapeCodes.strip(withoutEcho(text)).stripTrailing();
            if (!noise.isEmpty()) {
                lastNoise = new String(noise.getBytes(ISO_8859_1), UTF_8);
                log.accept(lastNoise);
            }
        }

        boolean heardAgent() {
            return closing != null || !events.isEmpty() || damage != null;
        }

        @Nullable
        Reply whole() {
            if (closing == null) {
                return null;
            }
            if (closing.verb().equals("booted") || closing.verb().equals("sequence")) {
                return new Reply(List.of(), closing);
            }
            int count = closing.fields().integer("n", 0, MAX_EVENTS);
            if (!events.isEmpty() && events.lastKey() >= count) {
                throw new DeviceLostException(
                        "the agent sent event " + events.lastKey() + " of a reply that counts " + count);
            }
            return events.size() == count ? new Reply(List.copyOf(events.values()), closing) : null;
        }

        String diagnosis() {
            if (closing != null || !events.isEmpty()) {
                return "only a part of the reply comes, however often it is asked for";
            }
            if (damage != null) {
                return "the agent's lines are damaged (" + damage + ")";
            }
            if (echoed) {
                return "the device only echoes what it is sent";
            }
            return lastNoise == null
                    ? "the device is silent"
                    : "the device sends only other text, such as \"" + Printable.shortened(lastNoise, 60) + "\"";
        }
    }

    // An echoed request is never shown, because it may hold a key.
    private static String withoutEcho(String text) {
        String rest = text;
        for (int echo = Line.Sender.HOST.startIn(rest); echo >= 0; echo = Line.Sender.HOST.startIn(rest)) {
            rest = rest.substring(0, echo);
        }
        return rest;
    }

    private static String bothEnds(String line) {
        return Printable.of(
                line.length() <= 2 * SHOWN_AT_EACH_END
                        ? line
                        : line.substring(0, SHOWN_AT_EACH_END) + "..."
                                + line.substring(line.length() - SHOWN_AT_EACH_END));
    }
}
