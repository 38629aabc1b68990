package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * What stands between a packet's Length byte and its data.
 *
 * @param dtid null in a broadcast
 */
public record Header(Control control, @Nullable Tid dtid, Tid stid) {
    public Header {
        if (control.broadcast() != (dtid == null)) {
            throw new IllegalArgumentException("a packet has either the broadcast flag or a destination");
        }
    }

    public static Header of(Mode mode, int l3, @Nullable Tid dtid, Tid stid) {
        return new Header(new Control(dtid == null, mode, l3), dtid, stid);
    }

    static Header read(ByteReader in, Dialect dialect) throws MalformedException {
        Control control = Control.read(in);
        Tid dtid = control.broadcast() ? null : new Tid(dialect.readInteger(in, "the destination TID"));
        return new Header(control, dtid, new Tid(dialect.readInteger(in, "the source TID")));
    }

    public Bytes encode(Dialect dialect) {
        ByteWriter out = new ByteWriter();
        control.write(out);
        if (dtid != null) {
            dialect.write(out, dtid.value());
        }
        dialect.write(out, stid.value());
        return out.toBytes();
    }

    /** With each TID in five bytes. */
    public Bytes encodePadded(Dialect dialect) {
        Bytes destination = dtid == null ? Bytes.EMPTY : dialect.integer(dtid.value(), Dialect.MAX_INTEGER_SIZE);
        return control.encode().concat(destination).concat(dialect.integer(stid.value(), Dialect.MAX_INTEGER_SIZE));
    }

    /** The bytes that {@link #encode} gives. */
    public int size() {
        return control.size() + (dtid == null ? 0 : Dialect.sizeOf(dtid.value())) + Dialect.sizeOf(stid.value());
    }

    public Mode mode() {
        return control.mode();
    }

    public int l3() {
        return control.l3();
    }

    public Header withSpare(Bytes spare) {
        return new Header(new Control(control.broadcast(), mode(), l3(), spare), dtid, stid);
    }
}
