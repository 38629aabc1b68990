package dev.meshcert.rig.radio.spinel;

import dev.meshcert.rig.RigCheck;
import dev.meshcert.rig.SerialTransport;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.rig.radio.RadioCarrier;
import dev.meshcert.rig.radio.RadioNetwork;
import dev.meshcert.rig.radio.Transceiver;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/** An OpenThread radio co-processor on a serial port, or on a process's standard streams. */
public final class SpinelCarrier implements RadioCarrier {
    private final Optional<SerialLine> port;
    private final LongFunction<RadioLine> suiteLine;
    private final Optional<String> deviceCommand;

    private SpinelCarrier(
            Optional<SerialLine> port, LongFunction<RadioLine> suiteLine, Optional<String> deviceCommand) {
        this.port = port;
        this.suiteLine = suiteLine;
        this.deviceCommand = deviceCommand;
    }

    public static SpinelCarrier onPort(SerialLine line) {
        return new SpinelCarrier(Optional.of(line), patience -> RadioLine.serial(line, patience), Optional.empty());
    }

    public static SpinelCarrier ofCommand(String command, Path folder) {
        return new SpinelCarrier(Optional.empty(), patience -> RadioLine.process(command, folder), Optional.empty());
    }

    /** The device's radio is a process, which runs in the present folder. */
    public SpinelCarrier withDeviceCommand(String command) {
        return new SpinelCarrier(port, suiteLine, Optional.of(command));
    }

    @Override
    public Transceiver suiteEnd(RadioNetwork network, long patience) {
        return new SpinelTransceiver(suiteLine.apply(patience), network);
    }

    @Override
    public Transceiver deviceEnd(RadioNetwork network, Optional<String> place) {
        if (deviceCommand.isPresent() == place.isPresent()) {
            throw new UsageException("the device needs a radio of its own: give either --serial or --rcp");
        }
        RadioLine line = deviceCommand
                .map(command -> RadioLine.process(command, Path.of("")))
                .orElseGet(() -> RadioLine.serial(
                        port.map(known -> known.withPath(place.orElseThrow()))
                                .orElseGet(() -> SerialLine.at(place.orElseThrow(), SerialLine.DEFAULT_BAUD)),
                        0));
        return new SpinelTransceiver(line, network);
    }

    @Override
    public List<RigCheck> checks(RadioNetwork network) {
        List<RigCheck> checks = new ArrayList<>();
        port.ifPresent(line -> checks.addAll(new SerialTransport(line).checks()));
        checks.add(new RigCheck("radio", () -> {
            try (SpinelTransceiver radio = new SpinelTransceiver(suiteLine.apply(0), network)) {
                return radio.firmware() + " is on channel " + network.channel();
            }
        }));
        return checks;
    }

    @Override
    public String advice() {
        return "the radio is in range";
    }
}
