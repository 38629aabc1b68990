package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.configured;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Mode;

/** Defects in "Using no error detection, encryption and MAC". */
final class NoProtectionFaults {
    private NoProtectionFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-PLAIN-1");
        faults.add("last-mode-becomes-default", "sends in the mode of the last packet that it received")
                .as(tampered(() -> new UmeshTamper() {
                    private Fields heard = Fields.NONE;

                    @Override
                    protected void received(TamperedPacket packet) {
                        heard = Fields.of(Field.MODE, packet.mode());
                        super.received(packet);
                    }

                    @Override
                    protected void acted(String action, Fields fields) {
                        super.acted(action, action.equals(Actions.SEND) ? heard.with(fields) : fields);
                    }
                }));
        faults.add("plain-by-default", "takes plain packets until it is told not to")
                .as(byDefault(Field.PLAIN, true));
        faults.add("plain-but-undeclared", "takes plain packets by default, and does not declare mode 0")
                .as(byDefault(Field.PLAIN, true)
                        .claiming(claims -> claims.withCapability(Terms.capability(Mode.PLAIN), false)));
        faults.add("crc-by-default", "encrypts nothing until it is told to").as(byDefault(Field.MODE, Mode.CRC16));
    }

    private static DeviceRecipe byDefault(String name, Object value) {
        return configured(fields -> Fields.of(name, value).with(fields));
    }
}
