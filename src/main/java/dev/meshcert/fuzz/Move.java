package dev.meshcert.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.text.Durations;

/** One thing that the fuzzer does to a device. It is concrete, so it needs no generator to be played again. */
sealed interface Move {
    /** The move as a report words it. */
    String describe();

    record Send(Conversation.Letter letter) implements Move {
        Send withBytes(Bytes bytes) {
            return new Send(new Conversation.Letter(letter.route(), bytes));
        }

        @Override
        public String describe() {
            return "send " + letter.route() + " " + FuzzCase.spell(letter.bytes());
        }
    }

    record Wait(long millis) implements Move {
        @Override
        public String describe() {
            return "wait " + Durations.format(millis);
        }
    }

    record Flap(int link) implements Move {
        @Override
        public String describe() {
            return "flap link " + link;
        }
    }
}
