package dev.meshcert.rig.channel;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.WallClock;
import dev.meshcert.device.agent.Line;
import dev.meshcert.device.agent.LineChannel;
import java.util.List;
import java.util.Optional;

/**
 * Lines over a console. A USB port vanishes whenever its board restarts, and a debug probe's server hangs up, so that
 * only loses lines: the channel opens the console again as soon as it can.
 */
public final class ConsoleChannel implements LineChannel {
    /** A server that turns a client away accepts it first, so a loss counts for this long after the next opening. */
    private static final long SETTLING_MILLIS = 1000;

    private final Console console;
    private Console.Streams streams;
    private StreamChannel lines;
    private boolean broken;
    private long settledAt;
    private String lastLine = "";

    private ConsoleChannel(Console console, Console.Streams streams) {
        this.console = console;
        this.streams = streams;
        this.lines = linesOf(console, streams);
    }

    /** Waits up to this many milliseconds for the console. */
    public static ConsoleChannel open(Console console, long patience) {
        return new ConsoleChannel(console, Console.retrying(patience, console::connect));
    }

    private static StreamChannel linesOf(Console console, Console.Streams streams) {
        return new StreamChannel(streams.in(), streams.out(), console.pacing(), console::loss);
    }

    @Override
    public void send(String text) {
        lines.send(text);
    }

    @Override
    public void sendAll(List<String> texts) {
        if (!texts.isEmpty()) {
            lines.send(String.join("\n", texts));
        }
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        try {
            if (broken) {
                streams = console.connect();
                lines = linesOf(console, streams);
                broken = false;
            }
            Optional<String> line = lines.receive(timeoutMillis);
            line.ifPresent(text -> lastLine = Line.hasMarker(text) ? "" : text);
            return line;
        } catch (DeviceLostException e) {
            // While the old port is held open, the system would give the returning one another name.
            close();
            broken = true;
            settledAt = WallClock.millis() + SETTLING_MILLIS;
            WallClock.sleep(Math.min(timeoutMillis, Console.RETRY_MILLIS));
            return Optional.empty();
        }
    }

    @Override
    public Optional<String> outage() {
        return console.otherReaders()
                .or(() -> broken || WallClock.millis() < settledAt
                        ? Optional.of(console.loss() + ProcessChannel.quoteLast(lastLine))
                        : Optional.empty());
    }

    @Override
    public long transferMillis(int characters) {
        return console.transferMillis(characters) + console.pacing().delay(characters);
    }

    @Override
    public void close() {
        streams.close().run();
        lines.close();
    }
}
