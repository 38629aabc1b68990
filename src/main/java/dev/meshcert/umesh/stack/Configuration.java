package dev.meshcert.umesh.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Mode;

/**
 * What an administrator sets.
 *
 * @param rotation milliseconds between TIDs, or 0 for never
 * @param address empty if the node owns none
 */
record Configuration(Mode mode, boolean takesPlain, boolean takesCrc, long rotation, long grace, Bytes address) {
    /** The specification recommends ChaCha20 and the refusal of plain packets. */
    private static final Fields DEFAULTS = Fields.of(Field.MODE, Mode.CHACHA_TAG4)
            .with(Field.PLAIN, false)
            .with(Field.CRC, true)
            .with(Field.ROTATION, 0)
            .with(Field.GRACE, 0);

    static Configuration of(Fields given) {
        Fields fields = DEFAULTS.with(given);
        return new Configuration(
                Formats.mode(fields),
                fields.flag(Field.PLAIN),
                fields.flag(Field.CRC),
                Formats.integer(fields, Field.ROTATION),
                Formats.integer(fields, Field.GRACE),
                fields.has(Field.ADDRESS) ? Formats.address(fields) : Bytes.EMPTY);
    }
}
