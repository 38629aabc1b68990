package dev.meshcert.capture.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.text.ShellWords;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names the format of a file that is neither pcap nor pcapng, and says how to convert it. */
final class OtherFormats {
    /** So much of a file's start is enough to tell. */
    static final int SAMPLE_BYTES = 1024;

    private static final String EDITCAP = "convert it with: editcap -F pcapng FILE out.pcapng";
    private static final String EXPORT = "export it as pcap from the program that saved it";
    private static final String PCAP_MAGIC =
            "\\xd4\\xc3\\xb2\\xa1|\\xa1\\xb2\\xc3\\xd4|\\x4d\\x3c\\xb2\\xa1|\\n\\r\\r\\n";

    /** The signature matches the file's start, with each byte as one character. */
    private record Format(String signature, String name, String cure) {}

    private static final List<Format> FORMATS = List.of(
            new Format("snoop\\x00{3}", "a Sun snoop file", EDITCAP),
            new Format("btsnoop\\x00", "a btsnoop file", EDITCAP),
            new Format("#Format=", "a Daintree SNA file", EDITCAP),
            new Format("GMBU|RTSS", "a Microsoft Network Monitor file", EDITCAP),
            new Format("XCP\\x00|VL\\x00\\x00", "a NetXray or Windows Sniffer file", EDITCAP),
            new Format("TRSNIFF data", "a DOS Sniffer file", EDITCAP),
            new Format("\\x7fver", "an OmniPeek file", EDITCAP),
            new Format("ObserverPktBuffer", "a Viavi Observer file", EDITCAP),
            new Format("\\x05VNF", "a Visual Networks file", EDITCAP),
            new Format("\\xaa{4}", "an InfoVista 5View file", EDITCAP),
            new Format("[\\x01\\x07]\\x10\\x4c\\x00", "a Novell LANalyzer file", EDITCAP),
            new Format("TR\\x00\\x64", "an HP-UX nettl file", EDITCAP),
            new Format("iptrace ", "an AIX iptrace file", EDITCAP),
            new Format("cpse", "a Colasoft Capsa file", EDITCAP),
            new Format("LOGG", "a Vector BLF file", EDITCAP),
            new Format("\\+-{9}\\+", "a K12 text file", EDITCAP),
            new Format("[\\xab\\xac]\\x01\\x00\\x1c|\\x1c\\x00\\x01[\\xab\\xac]", "an Ixia lcap file", EDITCAP),
            new Format("SQLite format 3", "an SQLite database, as Ubiqua saves", EXPORT),
            new Format("\\xfd7zXZ", "compressed with xz", piped("xz -dc FILE")),
            new Format("BZh[1-9]", "compressed with bzip2", piped("bzip2 -dc FILE")),
            new Format("\\x02\\x21\\x4c\\x18", "in lz4's legacy format", piped("lz4 -dc FILE")),
            new Format("\\x1f\\x8b|\\x28\\xb5\\x2f\\xfd|\\x04\\x22\\x4d\\x18", "compressed twice", "unpack it once"),
            new Format("PK\\x03\\x04", "a zip archive", "unpack it with: unzip FILE"),
            new Format("7z\\xbc\\xaf", "a 7-Zip archive", "unpack it with: 7z x FILE"),
            new Format("(?s).{257}ustar", "a tar archive", "unpack it with: tar xf FILE"),
            new Format(
                    "\\xff\\xfe|\\xfe\\xff",
                    "UTF-16 text, as PowerShell's > makes of a sniffer's output",
                    "capture again, and let the sniffer write the file"),
            new Format(
                    "(?m)(?:.*\\n){0,5}?0{4,8}:? +\\p{XDigit}{2} ",
                    "a hex dump",
                    "convert it with: text2pcap -l N FILE out.pcapng, where N is 195 for 802.15.4 with an FCS, 230"
                            + " without, and 1 for Ethernet"),
            new Format(
                    "No\\. +Time|\"No\\.\",|\\s*\\[\\s*\\{\\s*\"_index\"|(?s)<\\?xml.*<p[ds]ml",
                    "Wireshark's text about a capture",
                    "save the capture itself, as pcapng"));

    private OtherFormats() {}

    /** What the file is and what to do, in words that follow its name. */
    static String describe(byte[] sample, String path) {
        return describe(new String(sample, ISO_8859_1), path.toLowerCase(Locale.ROOT))
                .replace("FILE", path.equals("-") ? "FILE" : ShellWords.join(List.of(path)));
    }

    private static String describe(String start, String path) {
        if (start.isEmpty()) {
            return "is empty";
        }
        String neither = "is neither a pcap nor a pcapng file";
        for (Format format : FORMATS) {
            if (Pattern.compile(format.signature()).matcher(start).lookingAt()) {
                return neither + ": it is " + format.name() + "; " + format.cure();
            }
        }
        Matcher header = Pattern.compile(PCAP_MAGIC).matcher(start);
        if (header.find()) {
            return neither + ": " + header.start() + " bytes, such as a sniffer's greeting, stand before the capture; "
                    + piped("tail -c +" + (header.start() + 1) + " FILE");
        }
        if (path.endsWith(".psd")) {
            return neither + ": it seems to be from TI's SmartRF Packet Sniffer; capture again with TI's Wireshark"
                    + " converter, which writes pcap";
        }
        return neither + "; if Wireshark opens it, " + EDITCAP;
    }

    private static String piped(String command) {
        return "read it with: " + command + " | meshcert check - ...";
    }
}
