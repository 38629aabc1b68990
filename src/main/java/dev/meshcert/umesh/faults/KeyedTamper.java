package dev.meshcert.umesh.faults;

import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A tamper that notes the keys that the host installs. */
class KeyedTamper extends PacketTamper {
    final Map<KeySlot, Key> keys = new LinkedHashMap<>();

    @Override
    protected void acted(String action, Fields fields) {
        super.acted(action, fields);
        if (action.equals(Actions.INSTALL_KEY)) {
            keys.put(Formats.keySlot(fields), Formats.key(fields));
            installed(Formats.keySlot(fields), Formats.key(fields));
        }
    }

    /** Follows each key from the host. */
    void installed(KeySlot slot, Key key) {}

    final void install(KeySlot slot, Key key) {
        super.acted(Actions.INSTALL_KEY, Formats.installation(slot, key));
    }

    /** Installing a key again sets its counter back to 0. */
    final void rewind(KeySlot slot) {
        Optional.ofNullable(keys.get(slot)).ifPresent(key -> install(slot, key));
    }
}
