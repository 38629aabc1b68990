package dev.meshcert.rig.channel;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.agent.LineChannel;
import java.util.List;
import java.util.Optional;

/** Lines over a serial port at 8N1, without flow control. */
public final class SerialChannel implements LineChannel {
    public static final int DEFAULT_BAUD = 115_200;

    private static final int BITS_PER_CHARACTER = 10;

    private final SerialPort port;
    private final StreamChannel streams;
    private final int baud;

    private SerialChannel(SerialPort port, String path, int baud) {
        this.port = port;
        this.baud = baud;
        this.streams = new StreamChannel(
                port.getInputStream(), port.getOutputStream(), () -> "the serial port " + path + " vanished");
    }

    public static SerialChannel open(String path, int baud) {
        SerialPort port;
        try {
            port = SerialPort.getCommPort(path);
        } catch (SerialPortInvalidPortException e) {
            throw new DeviceLostException("there is no serial port " + path);
        }
        port.setBaudRate(baud);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 0, 0);
        if (!port.openPort()) {
            throw new DeviceLostException(
                    "cannot open the serial port " + path + " (error " + port.getLastErrorCode() + ")");
        }
        return new SerialChannel(port, path, baud);
    }

    @Override
    public void send(String line) {
        streams.send(line);
    }

    @Override
    public void sendAll(List<String> lines) {
        streams.send(String.join("\n", lines));
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        return streams.receive(timeoutMillis);
    }

    @Override
    public long transferMillis(int characters) {
        return 1000L * BITS_PER_CHARACTER * characters / baud;
    }

    @Override
    public void close() {
        port.closePort();
        streams.close();
    }
}
