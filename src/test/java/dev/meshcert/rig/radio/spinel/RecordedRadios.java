package dev.meshcert.rig.radio.spinel;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Holds the stand-in and the suite's Spinel to a recording of real radios, whose lines are such as
 * {@code host -> radio1 HEX} and {@code radio1 -> host HEX}. {@code .ci/checks/spinel.sh} runs it.
 */
final class RecordedRadios {
    private final List<StandInRadio> air = new ArrayList<>();
    private final Map<String, StandInRadio> radios = new HashMap<>();
    private final Map<String, List<SpinelPacket>> said = new TreeMap<>();
    private final Map<String, List<SpinelPacket>> recorded = new TreeMap<>();
    private int count;

    private RecordedRadios() {}

    public static void main(String[] arguments) throws IOException {
        RecordedRadios check = new RecordedRadios();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            if (!line.isBlank() && !line.startsWith("#")) {
                String[] words = line.split("\\s+", -1);
                check.play(words[0], words[2], Bytes.fromHex(words[3]));
            }
        }
        requireEqual(false, check.recorded.isEmpty());
        requireEqual(check.recorded, check.said);
        System.out.println("spinel: " + check.count + " passed, 0 failed");
    }

    private void play(String from, String to, Bytes bytes) {
        List<SpinelPacket> packets = unwrap(bytes);
        count += packets.size();
        requireEqual(
                bytes,
                packets.stream().map(packet -> Hdlc.wrap(packet.encode())).reduce(Bytes.EMPTY, Bytes::concat));
        if (!from.equals("host")) {
            radio(from);
            packets.forEach(packet -> note(recorded, from, packet));
            return;
        }
        Bytes value = packets.get(0).value();
        if (packets.get(0).property() == SpinelPacket.RAW_FRAME) {
            int length = value.at(0);
            requireEqual(
                    value,
                    SpinelPacket.transmission(value.slice(2, length), value.at(2 + length), value.at(4 + length)));
        }
        radio(to).take(bytes.toArray());
    }

    private StandInRadio radio(String name) {
        return radios.computeIfAbsent(name, unused -> {
            StandInRadio radio =
                    new StandInRadio(air, bytes -> unwrap(bytes).forEach(packet -> note(said, name, packet)));
            radio.restart();
            return radio;
        });
    }

    /** Leaves out what no two runs share: the firmware's name, the times, and an acknowledgement's stale signal. */
    private static void note(Map<String, List<SpinelPacket>> packets, String radio, SpinelPacket packet) {
        Bytes value = packet.value();
        int end = value.length();
        if (packet.property() == SpinelPacket.FIRMWARE_VERSION) {
            value = value.from(end - 1);
        } else if (packet.property() == SpinelPacket.RAW_FRAME) {
            value = value.slice(0, end - 18).concat(value.from(end - 10));
        } else if (packet.status() == SpinelPacket.STATUS_OK) {
            value = value.slice(0, end - 26)
                    .concat(value.slice(end - 22, end - 18))
                    .concat(value.from(end - 10));
        }
        packets.computeIfAbsent(radio, unused -> new ArrayList<>())
                .add(new SpinelPacket(packet.transaction(), packet.command(), packet.property(), value));
    }

    private static List<SpinelPacket> unwrap(Bytes bytes) {
        Hdlc framing = new Hdlc();
        List<SpinelPacket> packets = new ArrayList<>();
        try {
            for (int i = 0; i < bytes.length(); i++) {
                Bytes content = framing.feed(bytes.at(i));
                if (content != null) {
                    packets.add(SpinelPacket.decode(content));
                }
            }
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
        return packets;
    }

    private static void requireEqual(Object recorded, Object ours) {
        if (!recorded.equals(ours)) {
            throw new AssertionError("recorded: " + recorded + "\nours:     " + ours);
        }
    }
}
