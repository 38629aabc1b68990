package dev.meshcert.rig.bare;

import dev.meshcert.device.Frame;
import java.util.List;

/**
 * One end of whatever carries a bare device's frames. One thread may send while another receives. Both methods throw
 * {@link dev.meshcert.device.DeviceLostException} once it is broken.
 */
public interface Medium extends AutoCloseable {
    /** Throws {@link dev.meshcert.device.UnsupportedException} for a frame that it cannot carry. */
    void send(Frame frame);

    /** Waits up to about this many milliseconds, and returns the frames that have come. */
    List<Frame> receive(int timeoutMillis);

    @Override
    void close();
}
