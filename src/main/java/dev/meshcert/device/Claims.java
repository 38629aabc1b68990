package dev.meshcert.device;

/**
 * What is declared about a device, by its greeting or by a rig file.
 *
 * @param capabilities a flag for each optional feature; one that is absent is lacking
 * @param timers milliseconds, where the draft gives no value
 * @param values other facts that the draft leaves to the device, such as its address
 * @param settings the readings of the draft that the device follows, by their full names
 */
public record Claims(Fields capabilities, Fields timers, Fields values, Fields settings) {
    public static final Claims NONE = new Claims(Fields.NONE, Fields.NONE, Fields.NONE, Fields.NONE);

    public Claims withCapability(String name, boolean present) {
        return new Claims(capabilities.with(name, present), timers, values, settings);
    }

    public Claims withTimer(String name, long millis) {
        return new Claims(capabilities, timers.with(name, millis), values, settings);
    }

    public Claims withValue(String name, Object value) {
        return new Claims(capabilities, timers, values.with(name, value), settings);
    }

    public Claims withSettings(Fields chosen) {
        return new Claims(capabilities, timers, values, settings.with(chosen));
    }

    public Claims overriddenBy(Claims other) {
        return new Claims(
                capabilities.with(other.capabilities),
                timers.with(other.timers),
                values.with(other.values),
                settings.with(other.settings));
    }
}
