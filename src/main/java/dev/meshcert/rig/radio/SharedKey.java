package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.params.KeyParameter;

/** A key of another layer that the link layer is made, or found, to use. */
final class SharedKey {
    private static final String KEY = "key";
    private static final String KEY_CHECK = "key-check";
    private static final int CHECK_VALUE_LENGTH = 8;

    private SharedKey() {}

    /** The key that a {@link Controls#SECURE_WITH} action names. */
    static Optional<Bytes> chosenBy(Input.Action action) {
        return in(action.fields());
    }

    /** The protocol's own key, in a configuration. */
    static Optional<Bytes> in(Fields fields) {
        return fields.has(KEY) ? Optional.of(fields.bytes(KEY)) : Optional.empty();
    }

    /** Starts a simulated device, and asks whether its stack hands one of these keys to the link layer. */
    static Optional<Bytes> find(Device simulated, Fields configuration, List<Bytes> keys) {
        if (!simulated.greeting().controls().contains(KEY_CHECK)) {
            return Optional.empty();
        }
        simulated.apply(new Input.Reset(0));
        simulated.apply(new Input.Start(configuration));
        simulated.apply(new Input.Action(KEY_CHECK, Fields.NONE));
        List<String> reported = simulated.drain().stream()
                .flatMap(output ->
                        output instanceof Output.Event event && event.name().equals(KEY_CHECK)
                                ? event.fields().list("values").stream()
                                : Stream.<String>empty())
                .toList();
        return keys.stream().filter(key -> reported.contains(checkValue(key))).findFirst();
    }

    private static String checkValue(Bytes key) {
        BlockCipher aes = AESEngine.newInstance();
        aes.init(true, new KeyParameter(key.toArray()));
        byte[] block = new byte[aes.getBlockSize()];
        aes.processBlock(block, 0, block, 0);
        return Bytes.copyOf(block, 0, CHECK_VALUE_LENGTH).hex();
    }
}
