package dev.meshcert.protocol;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import java.util.List;
import java.util.Map;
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

    /** The reference with the timers and limits that a device declares, if it can take them. It serves estimates. */
    default Optional<Firmware> referenceLike(Claims device) {
        return Optional.empty();
    }

    List<Fault> faults();

    List<Variant> variants();

    /** The states in which a device is fuzzed, the plainest first. */
    default List<FuzzState> fuzzStates() {
        return List.of();
    }

    default List<ParserFault> parserFaults() {
        return List.of();
    }

    /** What a run plays first, to find the optional features that a device has but does not declare. */
    default List<CapabilityProbe> probes() {
        return List.of();
    }

    /** For each timer that stretches a duty, the most milliseconds that a network can use. More certifies nothing. */
    default Map<String, Long> timerLimits() {
        return Map.of();
    }

    /** The least that a vendor could declare of a device with these claims. No fault may hide behind it. */
    default Claims modest(Claims claims) {
        return new Claims(Fields.NONE, claims.timers(), claims.values(), claims.settings());
    }

    /** The kinds of random walk that the features may ask for. */
    default List<Walk> walks() {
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
