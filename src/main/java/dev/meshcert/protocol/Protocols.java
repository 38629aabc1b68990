package dev.meshcert.protocol;

import dev.meshcert.text.Suggestions;
import dev.meshcert.text.UsageException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** The protocols in this build. */
public final class Protocols {
    private static final List<Protocol> ALL =
            ServiceLoader.load(Protocol.class, Protocol.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .sorted(Comparator.comparing(Protocol::name))
                    .toList();

    private Protocols() {}

    public static List<Protocol> all() {
        return ALL;
    }

    public static Optional<Protocol> find(String name) {
        return ALL.stream()
                .filter(protocol -> protocol.name().equalsIgnoreCase(name.strip()))
                .findFirst();
    }

    /** Finds a protocol by its name in any letter case, or tells the user which there are. */
    public static Protocol named(String name) {
        List<String> names = ALL.stream().map(Protocol::name).toList();
        return find(name)
                .orElseThrow(() -> new UsageException("unknown protocol '" + name + "' (there are "
                        + String.join(", ", names) + ")" + Suggestions.didYouMean(name, names)));
    }
}
