package dev.meshcert.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Dice;
import java.util.Arrays;
import java.util.List;

/** Damages a message in the ways that parsers are known to mishandle. */
final class Mutator {
    /** Beyond the longest message of any protocol, and within what an agent must take. */
    static final int MAX_LENGTH = 1100;

    private static final List<Integer> FILLERS = List.of(0x00, 0x7f, 0x80, 0xff);
    private static final int HEADER_LENGTH = 24;
    private static final int LONGEST_RUN = 300;

    private Mutator() {}

    /** Mostly one edit, since each further one makes it likelier that the first check refuses the message. */
    static Bytes mutate(Bytes message, Dice dice) {
        Bytes mutant = message;
        do {
            mutant = edit(mutant, dice);
        } while (dice.oneIn(3));
        return mutant.slice(0, Math.min(mutant.length(), MAX_LENGTH));
    }

    private static Bytes edit(Bytes bytes, Dice dice) {
        int length = bytes.length();
        if (length == 0) {
            return dice.bytes(dice.size(LONGEST_RUN));
        }
        // Types and counts stand near the start, and what is read last is what runs past the end.
        int at = dice.oneIn(6) ? length - 1 : dice.below(dice.oneIn(2) ? Math.min(length, HEADER_LENGTH) : length);
        int end = at + 1 + dice.size(length - at - 1);
        return switch (dice.below(11)) {
            case 0 -> bytes.flip(at, 1 << dice.below(8));
            case 1 -> bytes.with(at, (int) dice.number(8));
            case 2 -> bytes.with(at, bytes.at(at) + (dice.oneIn(2) ? 1 : -1));
            case 3 -> bytes.slice(0, at);
            case 4 -> bytes.slice(0, Math.max(0, length - 1 - dice.below(4)));
            case 5 -> splice(bytes, at, end, Bytes.EMPTY);
            case 6 -> splice(bytes, at, at, dice.bytes(1 + dice.below(4)));
            case 7 -> splice(bytes, at, at, bytes.slice(at, end));
            case 8 -> splice(bytes, at, end, run(end - at, dice));
            case 9 -> splice(bytes, at, at, run(dice.size(LONGEST_RUN), dice));
            default -> bytes.concat(dice.oneIn(2) ? dice.bytes(1) : run(dice.size(MAX_LENGTH), dice));
        };
    }

    private static Bytes splice(Bytes bytes, int from, int to, Bytes replacement) {
        return bytes.slice(0, from).concat(replacement).concat(bytes.from(to));
    }

    private static Bytes run(int length, Dice dice) {
        byte[] run = new byte[length];
        Arrays.fill(run, dice.pick(FILLERS).byteValue());
        return Bytes.copyOf(run);
    }
}
