package dev.meshcert.rig.bare;

import com.fazecast.jSerialComm.SerialPort;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Frame;
import dev.meshcert.device.WallClock;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.rig.SerialTransport;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.text.UsageException;
import java.util.List;
import java.util.Optional;

/** A radio modem on a serial port, which sends each packet that it is given and hands over each that it hears. */
public record SerialModem(SerialLine line, Framing framing) implements Wiring {
    @Override
    public Medium suiteEnd(long patience) {
        return new Port(line, patience, framing);
    }

    @Override
    public Medium deviceEnd(Optional<String> place) {
        String path = place.orElseThrow(() -> new UsageException("give --serial, the device's end of the line"));
        return new Port(line.withPath(path), 0, framing);
    }

    @Override
    public boolean closesForReset() {
        return true;
    }

    @Override
    public List<RigCheck> checks() {
        return new SerialTransport(line).checks();
    }

    @Override
    public String advice() {
        return "Check the modem's baud rate, framing and channel, and that the device is on and in range.";
    }

    private static final class Port implements Medium {
        /** The shortest wait that jSerialComm can keep. */
        private static final int READ_MILLIS = 100;

        private static final int WRITE_MILLIS = 5000;

        private final SerialLine line;
        private final SerialPort port;
        private final Framing framing;
        private final Deframer deframer;
        private final byte[] buffer = new byte[4096];

        Port(SerialLine line, long patience, Framing framing) {
            this.line = line;
            this.framing = framing;
            this.deframer = new Deframer(framing);
            this.port = line.open(patience);
            port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_MILLIS, 0);
            // What the modem heard while the port was closed is from before the reset.
            port.flushIOBuffers();
        }

        @Override
        public void send(Frame frame) {
            line.pacing().write(framing.wrap(frame.data()), this::write);
        }

        private void write(byte[] bytes) {
            long giveUpAt = WallClock.millis() + WRITE_MILLIS;
            for (int sent = 0; sent < bytes.length; ) {
                int written = port.writeBytes(bytes, bytes.length - sent, sent);
                if (written < 0 || WallClock.millis() > giveUpAt) {
                    throw vanished();
                }
                sent += written;
            }
            // The packet has not arrived until its last byte has, and the device's time to answer starts then.
            WallClock.sleep(line.transferMillis(bytes.length));
        }

        @Override
        public List<Frame> receive(int timeoutMillis) {
            int length = port.readBytes(buffer, buffer.length);
            if (length < 0) {
                throw vanished();
            }
            if (length == 0) {
                line.requirePresent();
            }
            return deframer.feed(buffer, length, WallClock.millis()).stream()
                    .map(packet -> new Frame(0, packet))
                    .toList();
        }

        private DeviceLostException vanished() {
            return new DeviceLostException(line.loss());
        }

        @Override
        public void close() {
            port.closePort();
        }
    }
}
