package dev.meshcert.rig.channel;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Shutdown;
import java.io.File;
import java.util.Optional;

/** A serial port of this machine. */
public record SerialLine(String path, PortSettings settings, Pacing pacing) implements Console {
    public static final int DEFAULT_BAUD = 115_200;

    private static final boolean WINDOWS = File.separatorChar == '\\';

    public static SerialLine at(String path, int baud) {
        return new SerialLine(path, PortSettings.at(baud), Pacing.NONE);
    }

    public SerialLine withPath(String replacement) {
        return new SerialLine(replacement, settings, pacing);
    }

    public int baud() {
        return settings.baud();
    }

    /** Whether this is a port's name on Windows, and no file. */
    public static boolean isPortName(String path) {
        return WINDOWS && path.matches("(?i)COM\\d+");
    }

    @Override
    public long transferMillis(int characters) {
        return settings.transferMillis(characters);
    }

    @Override
    public Streams connect() {
        SerialPort port = open();
        return new Streams(port.getInputStream(), port.getOutputStream(), port::closePort);
    }

    @Override
    public String loss() {
        return "the serial port " + path + " vanished";
    }

    // Given a path that is missing, jSerialComm would open whatever has that name under /dev.
    public void requirePresent() {
        File file = new File(path);
        if (!WINDOWS && !file.exists()) {
            throw new DeviceLostException(missing());
        }
        if (file.isFile() || file.isDirectory()) {
            throw new DeviceLostException(path + " is a file or a folder, not a serial port");
        }
    }

    /**
     * Opens the port for traffic that has no recovery, waiting this many milliseconds for it. Bytes that another reader
     * took would count against the device, so none is allowed.
     */
    public SerialPort open(long patience) {
        return Console.retrying(patience, () -> {
            requireSoleReader();
            return open();
        });
    }

    public void requireSoleReader() {
        otherReaders().ifPresent(trouble -> {
            throw new DeviceLostException(trouble);
        });
    }

    /** Opens the port, or throws a {@link DeviceLostException} that says what to fix. */
    public SerialPort open() {
        Shutdown.check();
        requirePresent();
        SerialLibrary.load();
        SerialPort port;
        try {
            port = SerialPort.getCommPort(path);
        } catch (SerialPortInvalidPortException e) {
            throw new DeviceLostException(missing());
        }
        port.setBaudRate(baud());
        if (settings.rtsCts()) {
            port.setFlowControl(SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED);
        }
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 0, 0);
        port.setDTRandRTS(settings.dtr(), settings.rts());
        if (!port.openPort(0)) {
            throw new DeviceLostException(whyNotOpen(port.getLastErrorCode()));
        }
        return port;
    }

    @Override
    public Optional<String> otherReaders() {
        return PortReaders.of(path)
                .map(names -> "the serial port " + path + " is also open in " + names
                        + ", which takes bytes that the device sends; close it there");
    }

    private String missing() {
        return "there is no serial port " + path + "; check the cable and the port's name";
    }

    // The codes are errno's, or on Windows those of GetLastError.
    private String whyNotOpen(int code) {
        if (code == 2) {
            return missing();
        }
        if (WINDOWS ? code == 5 || code == 32 : code == 11 || code == 16 || code == 35) {
            return "the serial port " + path + " is busy; close "
                    + PortReaders.of(path).orElse("the terminal or other program that has it open");
        }
        if (!WINDOWS && (code == 1 || code == 13)) {
            return "no permission to open the serial port " + path
                    + "; join the group that owns it (often dialout or uucp) and log in again";
        }
        return "cannot open " + path + " as a serial port at " + baud() + " baud (system error " + code + ")";
    }
}
