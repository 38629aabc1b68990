package dev.meshcert.rig.file;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.lowpan.LinkKey;
import dev.meshcert.rig.radio.RadioNetwork;
import dev.meshcert.text.UsageException;
import java.util.List;
import java.util.Optional;

/** Reads {@code [radio]}: the 802.15.4 network. */
final class RadioTable {
    private static final List<String> KEYS =
            List.of("channel", "pan", "security-level", "key-identifier", "acknowledges", "needs-acks");

    private RadioTable() {}

    /** On the air, the channel and the PAN must be given. */
    static RadioNetwork read(RigTable root, Fields keys, boolean onAir) {
        RigTable table = root.table("radio").allow(KEYS);
        if (onAir) {
            List.of("channel", "pan").forEach(table::get);
        }
        RadioNetwork usual = RadioNetwork.DEFAULT;
        Fields others = keys.without(RadioNetwork.LINK_KEY);
        return new RadioNetwork(
                table.find("channel").map(entry -> (int) entry.number(0, 255)).orElse(usual.channel()),
                table.find("pan").map(RadioTable::pan).orElse(usual.pan()),
                table.find("security-level").map(RadioTable::level).orElse(usual.securityLevel()),
                table.find("key-identifier").map(RadioTable::identifier).orElse(usual.keyIdentifier()),
                keys.find(RadioNetwork.LINK_KEY).map(Bytes::fromHex),
                others.asMap().keySet().stream().map(others::bytes).toList(),
                table.find("acknowledges").map(RigEntry::flag).orElse(usual.acknowledges()),
                table.find("needs-acks").map(RigEntry::flag).orElse(usual.needsAcks()));
    }

    // In quotes, "1234" could be meant as hex or as decimal.
    private static int pan(RigEntry entry) {
        if (entry.value() instanceof Long number && number >= 0 && number < 0xffff) {
            return number.intValue();
        }
        if (entry.value() instanceof String text && text.strip().matches("(?i)0x(?!ffff)\\p{XDigit}{1,4}")) {
            return Integer.decode(text.strip());
        }
        throw entry.mustBe("a number from 0x0000 to 0xfffe, such as 0xface");
    }

    private static int level(RigEntry entry) {
        return LinkKey.LEVELS.stream()
                .filter(level ->
                        level.toString().equals(entry.value().toString().strip()))
                .findFirst()
                .orElseThrow(() -> entry.mustBe("a level with a MIC: 1, 2, 3, 5, 6 or 7"));
    }

    private static Bytes identifier(RigEntry entry) {
        UsageException wrong = entry.mustBe("0, 1, 5 or 9 bytes of hex, in quotes");
        try {
            return Optional.of(entry.value())
                    .filter(String.class::isInstance)
                    .map(text -> Bytes.fromHex(text.toString()))
                    .filter(bytes -> LinkKey.IDENTIFIER_LENGTHS.contains(bytes.length()))
                    .orElseThrow(() -> wrong);
        } catch (IllegalArgumentException e) {
            throw wrong;
        }
    }
}
