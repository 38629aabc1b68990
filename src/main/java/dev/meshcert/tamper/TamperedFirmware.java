package dev.meshcert.tamper;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** A firmware image whose greeting or stack differs from a sound one's. */
public record TamperedFirmware(Set<String> actions, Claims claims, BiFunction<Platform, Fields, Stack> booting)
        implements Firmware {

    public static TamperedFirmware of(Firmware sound) {
        return new TamperedFirmware(sound.actions(), sound.claims(), sound::boot);
    }

    /** The same greeting with another stack, usually a {@link Tamper} around the sound one. */
    public TamperedFirmware booting(BiFunction<Platform, Fields, Stack> replacement) {
        return new TamperedFirmware(actions, claims, replacement);
    }

    /** Changes what the device says of itself, and not what it does. */
    public TamperedFirmware claiming(UnaryOperator<Claims> change) {
        return new TamperedFirmware(actions, change.apply(claims), booting);
    }

    public TamperedFirmware withoutAction(String action) {
        Set<String> fewer = new HashSet<>(actions);
        fewer.remove(action);
        return new TamperedFirmware(fewer, claims, booting);
    }

    @Override
    public Stack boot(Platform platform, Fields configuration) {
        return booting.apply(platform, configuration);
    }
}
