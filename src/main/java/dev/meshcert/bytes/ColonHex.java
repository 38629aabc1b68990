package dev.meshcert.bytes;

import java.util.HexFormat;

/** RFC 4291 notation for any number of 16-bit groups: IPv6 has eight, AMP has four. */
public final class ColonHex {
    private ColonHex() {}

    /** Shortens the first longest run of two or more zero groups, as RFC 5952 asks. */
    public static String format(Bytes address) {
        int groups = address.length() / 2;
        int gapStart = groups;
        int gapLength = 1;
        int run = 0;
        for (int i = 0; i < groups; i++) {
            run = groupAt(address, i) == 0 ? run + 1 : 0;
            if (run > gapLength) {
                gapLength = run;
                gapStart = i + 1 - run;
            }
        }
        StringBuilder text = new StringBuilder(5 * groups);
        for (int i = 0; i < groups; i++) {
            if (i == gapStart) {
                text.append("::");
            } else if (i < gapStart || i >= gapStart + gapLength) {
                boolean opens = i == 0 || i == gapStart + gapLength;
                text.append(opens ? "" : ":").append(Integer.toHexString(groupAt(address, i)));
            }
        }
        return text.toString();
    }

    private static int groupAt(Bytes address, int index) {
        return address.at(2 * index) << 8 | address.at(2 * index + 1);
    }

    /** Reads the notation, or the same address as plain hex digits. */
    public static Bytes parse(String text, int groups) {
        String address = text.strip();
        if (address.indexOf(':') < 0 && address.length() == 4 * groups) {
            return Bytes.fromHex(address);
        }
        int gap = address.indexOf("::");
        ByteWriter out = new ByteWriter();
        int end = gap < 0 ? address.length() : gap;
        writeGroups(address, 0, end, out);
        int head = out.length();
        writeGroups(address, Math.min(end + 2, address.length()), address.length(), out);
        int missing = 2 * groups - out.length();
        if (gap < 0 ? missing != 0 : missing <= 0) {
            throw new IllegalArgumentException("'" + text + "' is not an address of " + groups + " groups");
        }
        Bytes written = out.toBytes();
        return gap < 0
                ? written
                : written.slice(0, head).concat(Bytes.zeros(missing)).concat(written.from(head));
    }

    private static void writeGroups(String address, int from, int to, ByteWriter out) {
        int start = from;
        for (int at = from; at <= to && from < to; at++) {
            boolean ends = at == to || address.charAt(at) == ':';
            if (ends ? at == start : at - start == 4 || !HexFormat.isHexDigit(address.charAt(at))) {
                throw new IllegalArgumentException(
                        "'" + address + "' is not an address: each group is 1 to 4 hex digits");
            }
            if (ends) {
                out.bigEndian(2, HexFormat.fromHexDigits(address, start, at));
                start = at + 1;
            }
        }
    }
}
