package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.configured;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Mode;
import java.util.List;

/** Defects in "Using no error detection, encryption and MAC". */
final class NoProtectionFaults {
    private NoProtectionFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "last-mode-becomes-default",
                        "UMESH-PLAIN-1",
                        "sends in the mode of the last packet that it received",
                        DeviceRecipe.tampered(() -> new PacketTamper() {
                            private Fields heard = Fields.NONE;

                            @Override
                            protected void received(Bytes frame) {
                                header(frame).ifPresent(header -> heard = Fields.of(Field.MODE, header.mode()));
                                super.received(frame);
                            }

                            @Override
                            protected void acted(String action, Fields fields) {
                                super.acted(action, action.equals(Actions.SEND) ? heard.with(fields) : fields);
                            }
                        })),
                new Fault(
                        "plain-by-default",
                        "UMESH-PLAIN-1",
                        "takes plain packets until it is told not to",
                        configured(fields -> Fields.of(Field.PLAIN, true).with(fields))),
                new Fault(
                        "plain-but-undeclared",
                        "UMESH-PLAIN-1",
                        "takes plain packets by default, and does not declare mode 0",
                        configured(fields -> Fields.of(Field.PLAIN, true).with(fields))
                                .claiming(claims -> claims.withCapability(Terms.capability(Mode.PLAIN), false))),
                new Fault(
                        "crc-by-default",
                        "UMESH-PLAIN-1",
                        "encrypts nothing until it is told to",
                        configured(fields -> Fields.of(Field.MODE, Mode.CRC16).with(fields))));
    }
}
