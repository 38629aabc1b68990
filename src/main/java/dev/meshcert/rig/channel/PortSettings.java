package dev.meshcert.rig.channel;

/**
 * How a serial port is set, here or at a terminal server. It is always 8N1.
 *
 * @param dtr whether DTR is asserted while the port is open; on many boards it and RTS drive reset and boot pins
 * @param rtsCts whether RTS and CTS control the flow
 */
public record PortSettings(int baud, boolean dtr, boolean rts, boolean rtsCts) {
    private static final int BITS_PER_CHARACTER = 10;

    /** With DTR and RTS asserted, as a terminal program has them. */
    public static PortSettings at(int baud) {
        return new PortSettings(baud, true, true, false);
    }

    long transferMillis(int characters) {
        return 1000L * BITS_PER_CHARACTER * characters / baud;
    }

    /** What to look at when nothing comes over such a line. */
    public String advice() {
        return "Check the baud rate (" + baud
                + ", 8N1), that TX and RX are crossed, and that the firmware has the agent."
                + " If DTR or RTS holds the board in reset, set dtr and rts to false in a rig file."
                + (rtsCts
                        ? " With rtscts, nothing is sent until the board asserts CTS."
                        : " A board that uses RTS/CTS needs rtscts = true, and one with a tiny FIFO burst = 8.");
    }
}
