package dev.meshcert.protocol;

import dev.meshcert.device.Firmware;
import java.util.List;
import java.util.Optional;

/** A protocol, found through {@link java.util.ServiceLoader}. Its features are in {@code features/NAME}. */
public interface Protocol {
    /** In lower case, as the command line and the greeting spell it. */
    String name();

    /** As prose spells it. */
    String title();

    /** The public name of the draft. */
    String draft();

    /** The package of its step definitions. */
    String stepsPackage();

    Vocabulary vocabulary();

    List<Codec> codecs();

    /** The reference stack, following the given readings. */
    Firmware reference(Settings settings);

    List<Fault> faults();

    List<Variant> variants();

    /** The states in which a device is fuzzed, the plainest first. */
    default List<FuzzState> fuzzStates() {
        return List.of();
    }

    default List<ParserFault> parserFaults() {
        return List.of();
    }

    /** Watches one device from a factory reset onwards. */
    Watcher watcher(Profile profile);

    /** Reads captures. The profile's field {@code key} holds any number of keys, with commas between them. */
    default Eavesdropper eavesdropper(Profile profile) {
        return new CodecEavesdropper(this, profile);
    }

    /** What the draft leaves undefined, so that it cannot be certified: one sentence each. */
    List<String> undefined();

    /** How unchanged firmware is reached, if it can be. */
    default Optional<BareSetup> bare(Settings settings) {
        return Optional.empty();
    }

    /** Empty for a protocol that has no interop scenarios. */
    default Optional<Meshing> meshing() {
        return Optional.empty();
    }
}
