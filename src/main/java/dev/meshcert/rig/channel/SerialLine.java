package dev.meshcert.rig.channel;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import java.io.File;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A serial port and how to set it: 8N1, without flow control.
 *
 * @param dtr whether DTR is asserted while the port is open; on many boards it and RTS drive reset and boot pins
 */
public record SerialLine(String path, int baud, boolean dtr, boolean rts) {
    public static final int DEFAULT_BAUD = 115_200;

    static final long RETRY_MILLIS = 50;

    private static final int BITS_PER_CHARACTER = 10;
    private static final boolean WINDOWS = File.separatorChar == '\\';
    private static final AtomicBoolean HOOKED = new AtomicBoolean();

    /** With DTR and RTS asserted, as a terminal program has them. */
    public static SerialLine at(String path, int baud) {
        return new SerialLine(path, baud, true, true);
    }

    public SerialLine withPath(String replacement) {
        return new SerialLine(replacement, baud, dtr, rts);
    }

    /** Whether this is a port's name on Windows, and no file. */
    public static boolean isPortName(String path) {
        return WINDOWS && path.matches("(?i)COM\\d+");
    }

    /** How long this many characters take on the wire, in milliseconds. */
    public long transferMillis(int characters) {
        return 1000L * BITS_PER_CHARACTER * characters / baud;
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

    /** Opens the port, trying the path again and again: a port that is back may not be listed yet. */
    public SerialPort open(long patience) {
        long giveUpAt = WallClock.millis() + patience;
        while (true) {
            try {
                return open();
            } catch (DeviceLostException e) {
                if (WallClock.millis() >= giveUpAt) {
                    throw e;
                }
                WallClock.sleep(RETRY_MILLIS);
            }
        }
    }

    /** Opens the port, or throws a {@link DeviceLostException} that says what to fix. */
    public SerialPort open() {
        Shutdown.check();
        requirePresent();
        if (!HOOKED.getAndSet(true)) {
            // On Ctrl-C the library frees its ports, which must wait until the command has let go of them.
            SerialPort.addShutdownHook(new Thread(Shutdown::awaitCommand));
        }
        SerialPort port;
        try {
            port = SerialPort.getCommPort(path);
        } catch (SerialPortInvalidPortException e) {
            throw new DeviceLostException(missing());
        }
        port.setBaudRate(baud);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, 0, 0);
        port.setDTRandRTS(dtr, rts);
        if (!port.openPort(0)) {
            throw new DeviceLostException(whyNotOpen(port.getLastErrorCode()));
        }
        return port;
    }

    /** The other programs that have the port open, where the system tells. */
    public Optional<String> holders() {
        return PortHolders.of(path);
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
                    + holders().orElse("the terminal or other program that has it open");
        }
        if (!WINDOWS && (code == 1 || code == 13)) {
            return "no permission to open the serial port " + path
                    + "; join the group that owns it (often dialout or uucp) and log in again";
        }
        return "cannot open " + path + " as a serial port at " + baud + " baud (system error " + code + ")";
    }
}
