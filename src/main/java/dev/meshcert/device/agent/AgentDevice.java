package dev.meshcert.device.agent;

import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.device.WallClock;
import dev.meshcert.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The host's end: a {@link Device} reached through its agent. */
public final class AgentDevice implements Device {
    /** What becomes of a long request. */
    public enum Arrival {
        TAKEN,
        TOO_LONG_FOR_AGENT,
        LOST
    }

    private static final int POLL_MILLIS = 5;
    private static final int RESTART_ATTEMPTS = 6;
    private static final int LOG_LINES_PER_RESET = 500;
    private static final int LOG_LINE_LENGTH = 500;

    private final LineChannel channel;
    private final Exchanger exchanger;
    private final Timeouts timeouts;
    private final List<Output> outputs = new ArrayList<>();
    private final Greeting greeting;
    private boolean greeted;

    /** Another greeting came before the last one, such as a late copy. Late requests may have followed it and run. */
    private boolean forestalled;

    private int logLines;
    private long now;
    private int deviceClock;
    private long clockMovedAt;

    private AgentDevice(LineChannel channel, Timeouts timeouts) {
        this.channel = channel;
        this.timeouts = timeouts;
        this.exchanger = new Exchanger(channel, this::log);
        this.greeting = greet();
    }

    /** Greets the agent. The device owns the channel from here on, and closes it if there is no greeting. */
    public static AgentDevice over(LineChannel channel, Timeouts timeouts) {
        try {
            return understood(() -> new AgentDevice(channel, timeouts));
        } catch (RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    @Override
    public Greeting greeting() {
        return greeting;
    }

    @Override
    public void apply(Input input) {
        if (input instanceof Input.Reset reset) {
            logLines = 0;
            restart("reset", Fields.of("seed", reset.seed()));
        } else if (input instanceof Input.Reboot) {
            require(Controls.REBOOT);
            restart("reboot", Fields.NONE);
        } else if (input instanceof Input.Start start) {
            command("start", start.configuration());
        } else if (input instanceof Input.Link link) {
            command("link", Fields.of("link", link.link()).with("up", link.up()).with(link.options()));
        } else if (input instanceof Input.Receive receive) {
            deliver(receive.frames());
        } else if (input instanceof Input.Action action) {
            require(action.name());
            command(action.name(), action.fields());
        }
    }

    /** Sends a request that does nothing, padded to about this many bytes, and never more. */
    public Arrival tryRequestOf(int bytes, long timeout) {
        int bare = new Line(Line.Sender.HOST, Line.MAX_SEQUENCE, "hello", Fields.of("pad", ""))
                        .encode()
                        .length()
                + 1;
        Reply reply;
        try {
            reply = exchanger.exchange("hello", Fields.of("pad", "0".repeat(Math.max(0, bytes - bare))), timeout);
        } catch (DeviceLostException e) {
            understood(this::greetAgain);
            return Arrival.LOST;
        }
        return reply.is("err") ? Arrival.TOO_LONG_FOR_AGENT : Arrival.TAKEN;
    }

    private void deliver(List<Frame> frames) {
        if (frames.size() > 1) {
            require(Controls.BATCH);
        }
        for (int i = 0; i < frames.size(); i++) {
            Fields fields = AgentFields.of(frames.get(i));
            command("rx", i < frames.size() - 1 ? fields.with("hold", true) : fields);
        }
    }

    private void require(String control) {
        if (!greeting.controls().contains(control)) {
            throw UnsupportedException.lacking(control);
        }
    }

    @Override
    public void advance(long until) {
        long before = now;
        if (!greeting.steppedClock()) {
            poll(until);
        } else if (until > now) {
            int events = command("step", Fields.of("ms", Math.min(until - now, Integer.MAX_VALUE)));
            if (now > until || (now == before && events == 0)) {
                throw new DeviceLostException(
                        "the device's clock moved by " + (now - before) + " ms when asked for " + (until - before));
            }
        }
    }

    private void poll(long until) {
        int events;
        do {
            long before = now;
            WallClock.sleep(Math.min(POLL_MILLIS, until - now));
            events = command("poll", Fields.NONE);
            if (now > before) {
                clockMovedAt = WallClock.millis();
            } else if (WallClock.millis() - clockMovedAt > timeouts.reply()) {
                throw new DeviceLostException("the device's clock stands still");
            }
        } while (events == 0 && now < until);
    }

    private void restart(String verb, Fields fields) {
        understood(() -> {
            for (int attempt = 0; attempt < RESTART_ATTEMPTS; attempt++) {
                if (!greeted) {
                    greetAgain();
                }
                greeted = false;
                Reply reply = exchanger.exchange(verb, fields, timeouts.greeting());
                if (reply.is("err")) {
                    throw new DeviceLostException("the agent declines '" + verb + "': " + why(reply));
                }
                // After 'booted', either the 'ok' was lost or the device restarted by itself and wiped nothing.
                if (reply.is("ok") || (reply.is("booted") && verb.equals("reboot"))) {
                    Greeting again = greetAgain();
                    if (!forestalled) {
                        return again;
                    }
                }
            }
            throw new DeviceLostException("the agent restarts without confirming '" + verb + "'");
        });
    }

    private Greeting greetAgain() {
        Greeting again = greet();
        if (!again.protocol().equals(greeting.protocol())
                || !again.name().equals(greeting.name())
                || !again.version().equals(greeting.version())) {
            throw new DeviceLostException(
                    "another firmware answers now: " + Printable.shortened(again.name() + " " + again.version(), 80));
        }
        return again;
    }

    private Greeting greet() {
        forestalled = false;
        for (int attempt = 0; attempt < 10; attempt++) {
            Reply reply = exchanger.exchange("hello", Fields.NONE, timeouts.greeting());
            Fields fields = reply.closing().fields();
            if (reply.is("sequence")) {
                forestalled = true;
                exchanger.rejoinAt(fields.integer("next", 0, Line.MAX_SEQUENCE), timeouts.greeting());
            } else if (reply.is("ok") && fields.has("agent")) {
                greeted = true;
                deviceClock = (int) fields.number("t");
                clockMovedAt = WallClock.millis();
                return AgentFields.greeting(fields);
            }
        }
        throw new DeviceLostException("the agent answers 'hello' without a greeting");
    }

    /** Returns the number of events in the reply. */
    private int command(String verb, Fields fields) {
        return understood(() -> {
            Reply reply = exchanger.exchange(verb, fields, timeouts.reply());
            if (reply.is("booted") || reply.is("sequence")) {
                greeted = false;
                throw DisturbedException.byReboot(
                        reply.is("booted")
                                ? "the device rebooted unasked"
                                : "the agent lost its place: it rebooted, or another host is using it");
            }
            collect(reply);
            if (reply.is("err")) {
                throw switch (reply.closing().fields().text("code")) {
                    case "unsupported" ->
                        new UnsupportedException("the agent does not support this '" + verb + "' request");
                    case "too-long" ->
                        new UnsupportedException("this '" + verb + "' request does not fit the agent's buffer");
                    default -> new RefusedException(why(reply));
                };
            }
            return reply.events().size();
        });
    }

    private void collect(Reply reply) {
        Fields closing = reply.closing().fields();
        int elapsed = (int) closing.number("t") - deviceClock;
        if (elapsed < 0) {
            throw new DeviceLostException("the device's clock went back by " + -(long) elapsed + " ms");
        }
        now += elapsed;
        deviceClock += elapsed;
        for (Line event : reply.events()) {
            long time = now + ((int) event.fields().number("t") - deviceClock);
            if (greeting.steppedClock() && (time > now || time < now - elapsed)) {
                throw new BadFieldException("an event's time is outside the step that caused it");
            }
            outputs.add(
                    event.verb().equals("tx")
                            ? new Output.Transmission(time, AgentFields.frame(event.fields()))
                            : new Output.Event(
                                    time, event.verb(), event.fields().without("i", "t")));
        }
        if (closing.number("lost", 0) > 0) {
            throw DisturbedException.byLostOutput(
                    "the agent's queue overflowed, and lost " + closing.number("lost") + " events");
        }
    }

    private static String why(Reply reply) {
        Fields fields = reply.closing().fields();
        return Printable.shortened(fields.find("why").orElse(fields.text("code")), 200);
    }

    private static <T> T understood(Supplier<T> conversation) {
        try {
            return conversation.get();
        } catch (BadFieldException e) {
            throw new DeviceLostException("the agent's reply makes no sense: " + e.getMessage());
        }
    }

    private void log(String text) {
        if (logLines < LOG_LINES_PER_RESET) {
            logLines++;
            outputs.add(new Output.Log(now, text.substring(0, Math.min(text.length(), LOG_LINE_LENGTH))));
        }
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public List<Output> drain() {
        List<Output> drained = List.copyOf(outputs);
        outputs.clear();
        return drained;
    }

    @Override
    public void close() {
        channel.close();
    }
}
