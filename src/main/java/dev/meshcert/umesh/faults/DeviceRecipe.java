package dev.meshcert.umesh.faults;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.protocol.Settings;
import dev.meshcert.tamper.TamperedFirmware;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.stack.UmeshFirmware;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The recipe for a device that differs from the reference in its parts, configuration, greeting or traffic. */
record DeviceRecipe(
        Parts parts,
        UnaryOperator<Fields> configuration,
        UnaryOperator<TamperedFirmware> greeting,
        Supplier<UmeshTamper> tamper)
        implements Function<Settings, Firmware> {
    static final DeviceRecipe SOUND =
            new DeviceRecipe(new Parts(), fields -> fields, firmware -> firmware, UmeshTamper::new);

    DeviceRecipe builtOf(Parts replacement) {
        return new DeviceRecipe(replacement, configuration, greeting, tamper);
    }

    DeviceRecipe configured(UnaryOperator<Fields> change) {
        return new DeviceRecipe(parts, change, greeting, tamper);
    }

    DeviceRecipe claiming(UnaryOperator<Claims> change) {
        return new DeviceRecipe(parts, configuration, firmware -> firmware.claiming(change), tamper);
    }

    DeviceRecipe lacking(String action) {
        return new DeviceRecipe(parts, configuration, firmware -> firmware.withoutAction(action), tamper);
    }

    @Override
    public Firmware apply(Settings settings) {
        TamperedFirmware greeted = greeting.apply(TamperedFirmware.of(new UmeshFirmware(parts, settings.fields())));
        // A device that claims a setting also follows it.
        UmeshFirmware sound = new UmeshFirmware(parts, greeted.claims().settings());
        return greeted.booting((board, given) -> tamper.get().around(sound, board, configuration.apply(given)));
    }
}
