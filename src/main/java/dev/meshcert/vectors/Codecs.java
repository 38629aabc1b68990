package dev.meshcert.vectors;

import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.text.UsageException;
import java.util.List;

/** Finds a codec among the protocols. */
public final class Codecs {
    /** A codec, and the protocol whose settings it follows. */
    public record Entry(Protocol protocol, Codec codec) {}

    private Codecs() {}

    public static List<Entry> all() {
        return Protocols.all().stream()
                .flatMap(protocol -> protocol.codecs().stream().map(codec -> new Entry(protocol, codec)))
                .toList();
    }

    public static Entry named(String name) {
        return all().stream()
                .filter(entry -> entry.codec().name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new UsageException("unknown codec '" + name + "' (there are "
                        + String.join(
                                ", ",
                                all().stream()
                                        .map(entry -> entry.codec().name())
                                        .toList()) + ")"));
    }
}
