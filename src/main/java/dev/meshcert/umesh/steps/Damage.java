package dev.meshcert.umesh.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.steps.Words;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.List;
import java.util.random.RandomGenerator;

/** What happens to a packet after it has been sealed. */
public enum Damage {
    @Words("whose Length byte counts itself")
    LENGTH_TOO_HIGH,
    @Words("that has lost its last byte")
    LAST_BYTE_LOST,
    @Words("with a stray byte after it")
    BYTE_ADDED,
    @Words("that ends before its source TID")
    NO_STID,
    @Words("that ends after its header")
    NO_CHECK,
    @Words("with a bit flipped in its layer-3 number")
    CONTROL,
    @Words("with a bit flipped in its data")
    DATA,
    @Words("with a bit flipped anywhere after its header")
    BODY,
    @Words("with a bit flipped in its source TID")
    STID,
    @Words("with a bit flipped in its first check byte")
    CHECK_START,
    @Words("with a bit flipped in its last check byte")
    CHECK_END,
    @Words("with a bit flipped in its second check byte")
    CHECK_SECOND,
    @Words("with a bit flipped in the check byte before its last")
    CHECK_BEFORE_END,
    @Words("with the same bit flipped in two check bytes")
    CHECK_TWICE,
    @Words("with a check of zeros")
    CHECK_OF_ZEROS,
    @Words("with a check of ones")
    CHECK_OF_ONES,
    @Words("with a check that is right only up to a zero byte")
    CHECK_AFTER_ZERO,
    @Words("with each of several wrong checks")
    WRONG_CHECKS;

    /** What {@link #WRONG_CHECKS} stands for. */
    static final List<Damage> SEVERAL =
            List.of(CHECK_START, CHECK_SECOND, CHECK_BEFORE_END, CHECK_END, CHECK_TWICE, CHECK_OF_ZEROS, CHECK_OF_ONES);

    /** Whether a sound frame, whose CRC or tag starts at {@code check}, can show this damage. */
    boolean suits(Bytes frame, int check) {
        return this != CHECK_AFTER_ZERO || frame.at(check) == 0;
    }

    /** The frame has this head after its Length byte, and its CRC or tag starts at {@code check}. */
    Bytes doneTo(Bytes frame, Bytes head, int check, RandomGenerator random) {
        int bit = 1 << random.nextInt(Byte.SIZE);
        int end = frame.length();
        return switch (this) {
            case LENGTH_TOO_HIGH -> frame.with(0, end);
            case LAST_BYTE_LOST -> frame.slice(0, end - 1);
            case BYTE_ADDED -> frame.concat(Bytes.of(bit));
            case NO_STID -> PacketCodec.withLength(withoutLastInteger(head));
            case NO_CHECK -> PacketCodec.withLength(head);
            case CONTROL -> frame.flip(1, 0x04);
            case DATA -> frame.flip(check - 1, bit);
            case BODY -> frame.flip(random.nextInt(Math.min(1 + head.length(), end - 1), end), bit);
            case STID -> frame.flip(head.length(), 1);
            case CHECK_START -> frame.flip(check, bit);
            case CHECK_END, CHECK_AFTER_ZERO -> frame.flip(end - 1, bit);
            case CHECK_SECOND -> frame.flip(check + 1, bit);
            case CHECK_BEFORE_END -> frame.flip(end - 2, bit);
            case CHECK_TWICE -> frame.flip(check, bit).flip(end - 1, bit);
            case CHECK_OF_ZEROS -> frame.slice(0, check).concat(Bytes.zeros(end - check));
            case CHECK_OF_ONES -> frame.slice(0, check).concat(Bytes.fromHex("ff".repeat(end - check)));
            case WRONG_CHECKS -> throw new IllegalArgumentException("several wrong checks do not fit one packet");
        };
    }

    private static Bytes withoutLastInteger(Bytes head) {
        int start = head.length() - 1;
        while (head.at(start - 1) >= 0x80) {
            start--;
        }
        return head.slice(0, start);
    }
}
