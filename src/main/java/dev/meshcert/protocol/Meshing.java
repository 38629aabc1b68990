package dev.meshcert.protocol;

import dev.meshcert.device.Firmware;
import java.util.List;
import java.util.Set;

/** What a protocol brings to mixed meshes. Its scenarios are in {@code features/interop/NAME.feature}. */
public interface Meshing {
    /** The package of its own interop steps. */
    String stepsPackage();

    /** Whether link 0 reaches every neighbour; otherwise each neighbour has a numbered link. */
    boolean hasSharedMedium();

    /**
     * The reference as an administrator would set it up for other people's devices: with the first one's network
     * values, and patient enough for all.
     *
     * @param neighbours the nearest first; never empty
     */
    Firmware companion(Settings settings, List<Profile> neighbours);

    /** The declared values that all nodes of one network must agree on. */
    default List<String> networkValues() {
        return List.of();
    }

    /** The fewest milliseconds that a device waits for an answer, so that its links can be made fast enough. */
    default long shortestWait(Profile profile) {
        return Long.MAX_VALUE;
    }

    /** The rules of the model that a device breaks by its own declaration, as a dialect does. */
    default Set<String> declaredDepartures(Profile profile) {
        return Set.of();
    }
}
