package dev.meshcert.rig.channel;

import com.fazecast.jSerialComm.SerialPort;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.WallClock;
import dev.meshcert.device.agent.LineChannel;
import java.util.List;
import java.util.Optional;

/**
 * Lines over a serial port. A USB port vanishes whenever its board restarts, so that only loses lines: the channel
 * opens the path again as soon as it can.
 */
public final class SerialChannel implements LineChannel {
    private final SerialLine line;
    private SerialPort port;
    private StreamChannel streams;
    private boolean vanished;

    private SerialChannel(SerialLine line, SerialPort port) {
        this.line = line;
        this.port = port;
        this.streams = streamsOf(port);
    }

    /** Waits up to this many milliseconds for the port. */
    public static SerialChannel open(SerialLine line, long patience) {
        return new SerialChannel(line, line.open(patience));
    }

    private static StreamChannel streamsOf(SerialPort port) {
        return new StreamChannel(port.getInputStream(), port.getOutputStream(), () -> "the port is closed");
    }

    @Override
    public void send(String text) {
        streams.send(text);
    }

    @Override
    public void sendAll(List<String> lines) {
        if (!lines.isEmpty()) {
            streams.send(String.join("\n", lines));
        }
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        try {
            if (vanished) {
                port = line.open();
                streams = streamsOf(port);
                vanished = false;
            }
            return streams.receive(timeoutMillis);
        } catch (DeviceLostException e) {
            // While the old port is held open, the system would give the returning one another name.
            close();
            vanished = true;
            WallClock.sleep(Math.min(timeoutMillis, SerialLine.RETRY_MILLIS));
            return Optional.empty();
        }
    }

    @Override
    public Optional<String> outage() {
        return vanished ? Optional.of("the serial port " + line.path() + " vanished") : Optional.empty();
    }

    @Override
    public long transferMillis(int characters) {
        return line.transferMillis(characters);
    }

    @Override
    public void close() {
        port.closePort();
        streams.close();
    }
}
