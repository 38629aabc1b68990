package dev.meshcert.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import java.util.List;

/** All that it takes to provoke a finding again. */
sealed interface FuzzCase {
    /** The protocol or the codec. */
    String subject();

    List<String> describe();

    static String spell(Bytes bytes) {
        return bytes.isEmpty() ? "(no bytes)" : bytes.hex();
    }

    /**
     * Moves on a device.
     *
     * @param seed for the device's reset, and for the keys and addresses that the suite gives it
     */
    record OfDevice(Protocol protocol, FuzzState state, long seed, List<Move> moves) implements FuzzCase {
        OfDevice with(List<Move> replacement) {
            return new OfDevice(protocol, state, seed, List.copyOf(replacement));
        }

        OfDevice in(FuzzState replacement) {
            return new OfDevice(protocol, replacement, seed, moves);
        }

        @Override
        public String subject() {
            return protocol.name();
        }

        @Override
        public List<String> describe() {
            return moves.stream().map(Move::describe).toList();
        }
    }

    /** Bytes for a codec. The context is that of a bundled vector, so its keys are no secret. */
    record OfCodec(Codec codec, Settings settings, Fields context, Bytes bytes) implements FuzzCase {
        OfCodec with(Bytes replacement) {
            return new OfCodec(codec, settings, context, replacement);
        }

        @Override
        public String subject() {
            return codec.name();
        }

        @Override
        public List<String> describe() {
            return List.of("decode " + spell(bytes));
        }
    }
}
