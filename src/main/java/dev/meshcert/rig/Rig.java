package dev.meshcert.rig;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.results.Declaration;
import java.util.List;
import java.util.Map;

/**
 * A device, and all that the user says about it.
 *
 * @param description for the report
 * @param arguments the command-line arguments that choose this rig again
 * @param overrides these win over the device's greeting
 * @param keys secrets, which no output may show
 * @param declarations the vendor's answers, by requirement id in upper case
 * @param tolerance milliseconds by which a time on a real clock may be off
 */
public record Rig(
        String description,
        List<String> arguments,
        Connector connector,
        Claims overrides,
        Fields keys,
        Map<String, Declaration> declarations,
        Timeouts timeouts,
        long tolerance) {

    public static final long DEFAULT_TOLERANCE = 100;

    /** A rig about which nothing is declared. */
    public static Rig of(String description, List<String> arguments, Connector connector) {
        return new Rig(
                description,
                arguments,
                connector,
                Claims.NONE,
                Fields.NONE,
                Map.of(),
                Timeouts.DEFAULT,
                DEFAULT_TOLERANCE);
    }

    public Rig withArguments(List<String> replacement) {
        return new Rig(description, replacement, connector, overrides, keys, declarations, timeouts, tolerance);
    }

    public Rig withOverrides(Claims replacement) {
        return new Rig(description, arguments, connector, replacement, keys, declarations, timeouts, tolerance);
    }

    public Rig withTimeouts(Timeouts replacement) {
        return new Rig(description, arguments, connector, overrides, keys, declarations, replacement, tolerance);
    }
}
