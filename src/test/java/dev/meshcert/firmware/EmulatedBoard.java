package dev.meshcert.firmware;

import dev.meshcert.testing.Tools;
import java.util.List;
import java.util.regex.Pattern;

/** The AMP node of rigs/firmware on QEMU's Cortex-M3, with its UART on a pseudo-terminal. */
final class EmulatedBoard {
    private EmulatedBoard() {}

    static RunningFirmware boot(String image) {
        Tools.require("arm-none-eabi-gcc");
        String qemu = Tools.require("qemu-system-arm").toString();
        Make.run(Make.FIRMWARE, HostFirmware.OUTPUT, "board");
        String kernel = HostFirmware.OUTPUT.resolve(image).toString();
        return RunningFirmware.start(
                List.of(
                        qemu,
                        "-M",
                        "lm3s6965evb",
                        "-display",
                        "none",
                        "-monitor",
                        "none",
                        "-serial",
                        "pty",
                        "-kernel",
                        kernel),
                "serial:",
                Pattern.compile("redirected to (\\S+)"));
    }
}
