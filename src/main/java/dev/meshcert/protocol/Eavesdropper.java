package dev.meshcert.protocol;

import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** What reading a capture needs to know of a protocol, under one profile's readings and keys. */
public interface Eavesdropper {
    /** How far a frame can be read. Frames come in the capture's order, unless {@link #readsInAnyOrder}. */
    Overheard read(Frame frame);

    /** Whether {@link #read} remembers nothing, and may be called by several threads at once. */
    default boolean readsInAnyOrder() {
        return false;
    }

    /** The requirements that a frame which is not decoded shows a sign of breaking, besides the one in doubt. */
    default List<String> suspects(Frame frame, Overheard heard) {
        return List.of();
    }

    /** The requirements that a message in this envelope may break by its hop limit alone. */
    default List<String> brokenByHopLimit(Envelope envelope) {
        return List.of();
    }

    /** Whether other traffic may well read as this message by chance. */
    default boolean mayBeChance(Overheard heard) {
        return false;
    }

    /** Watches one more sender. Watchers are made and used while another thread is in {@link #read}. */
    Watcher watcher();

    /** The UDP port of a protocol that is defined over IPv6, and whose frames have envelopes. */
    default OptionalInt port() {
        return OptionalInt.empty();
    }

    /** Whether only a capture that shows link-layer security can show that a rule holds. */
    default boolean needsLinkLayer(String requirement) {
        return false;
    }

    /** The value, left open by the draft, that tells which frames a requirement is about. */
    default Optional<String> valueBehind(String requirement) {
        return Optional.empty();
    }

    /** The requirement that forbids the link layer to use a key of this protocol. */
    default Optional<String> separateKeysRule() {
        return Optional.empty();
    }

    /** The lines that let Wireshark decrypt with the keys, under the names of its configuration files. */
    default Map<String, List<String>> wiresharkConfiguration() {
        return Map.of();
    }
}
