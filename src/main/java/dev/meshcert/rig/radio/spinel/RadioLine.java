package dev.meshcert.rig.radio.spinel;

import com.fazecast.jSerialComm.SerialPort;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.rig.channel.ProcessChannel;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;

/**
 * The byte streams to a radio co-processor.
 *
 * @param name for messages
 * @param closer ends a read that is under way
 */
record RadioLine(String name, InputStream in, OutputStream out, Runnable closer) {
    static RadioLine serial(SerialLine line, long patience) {
        SerialPort port = line.open(patience);
        return new RadioLine(
                "the radio on " + line.path(), port.getInputStream(), port.getOutputStream(), port::closePort);
    }

    static RadioLine process(String command, Path folder) {
        try {
            Process process = ProcessChannel.shell(command, folder)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            return new RadioLine(
                    "the radio's process",
                    process.getInputStream(),
                    process.getOutputStream(),
                    () -> ProcessChannel.end(process));
        } catch (IOException e) {
            throw new DeviceLostException("cannot start the radio's process: " + TextFiles.cause(e));
        }
    }
}
