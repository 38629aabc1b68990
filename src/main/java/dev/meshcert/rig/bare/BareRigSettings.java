package dev.meshcert.rig.bare;

import dev.meshcert.rig.ResetCommand;
import java.util.Optional;

/**
 * What a rig file says of a bare device's wiring and timing.
 *
 * @param boot the most milliseconds from the end of the reset command until the device takes frames
 * @param spacing the fewest milliseconds between frames on different links
 * @param patience milliseconds after which a missing port or a silent device counts as lost
 */
public record BareRigSettings(Wiring wiring, Optional<ResetCommand> reset, long boot, long spacing, long patience) {}
