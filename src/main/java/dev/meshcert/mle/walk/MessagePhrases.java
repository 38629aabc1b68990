package dev.meshcert.mle.walk;

import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Draws the clauses of a message, so that every destination, list, size and flaw meets every command. */
final class MessagePhrases {
    private static final List<String> FORGERIES = List.of(
            "the same error in two MIC bytes",
            "a MIC of zeros",
            "an altered body",
            "an altered last byte",
            "a MIC for another destination",
            "its MIC cut off");
    private static final List<String> WRONG_RESPONSES = List.of(
            "a wrong first Response byte",
            "a wrong middle Response byte",
            "a wrong last Response byte",
            "a shortened Response",
            "a lengthened Response",
            "an empty Response",
            "no Response",
            "a Response of zeros",
            "a Response that it has used before",
            "the Response that another neighbour owes");

    private final Dice dice;
    private final Profile profile;
    private final Network network;

    MessagePhrases(Dice dice, Profile profile, Network network) {
        this.dice = dice;
        this.profile = profile;
        this.network = network;
    }

    static String named(Command command) {
        return (command == Command.ADVERTISEMENT || command == Command.UPDATE ? "an " : "a ") + command.title();
    }

    /** Joins the clauses that are not empty, as in " with hop limit 254 and no security". */
    static String with(String... clauses) {
        StringBuilder text = new StringBuilder();
        for (String clause : clauses) {
            if (!clause.isEmpty()) {
                text.append(text.length() == 0 ? " with " : " and ").append(clause);
            }
        }
        return text.toString();
    }

    String group() {
        return dice.oneIn(2) && profile.has(Names.ROUTER) ? " to ff02::2" : " to ff02::1";
    }

    /** Mostly where the command usually goes, and at times to any other address that the device hears. */
    String destination(Command command) {
        boolean unicast = command != Command.ADVERTISEMENT;
        return dice.oneIn(3) ? (unicast || dice.oneIn(2) ? group() : " to the device") : "";
    }

    /** For a message that is to be discarded wherever it goes. */
    String anyDestination(Command command) {
        return dice.oneIn(2)
                ? ""
                : dice.pick(List.of(
                        " to the device",
                        " to ff02::1",
                        " to ff02::2",
                        command == Command.UPDATE && dice.oneIn(2)
                                ? " to the site group with hop limit 250"
                                : " to the site group"));
    }

    /** A list with the device's record anywhere in it. */
    String listNaming(boolean incoming, boolean outgoing) {
        boolean byShortAddress = profile.has(Names.SHORT_ADDRESS) && dice.oneIn(6);
        int count = Math.max(1, records(byShortAddress ? 2 : LinkQuality.EUI64_SIZE));
        int position = switch (dice.below(3)) {
            case 0 -> 1;
            case 1 -> count;
            default -> 1 + dice.below(count);
        };
        return "I=" + (incoming ? 1 : 0) + " O=" + (outgoing ? 1 : 0) + " as record " + position + " of " + count
                + (dice.oneIn(2) ? " in a partial list" : "") + (byShortAddress ? " by short address" : "");
    }

    String listOmitting(boolean complete) {
        int size = dice.oneIn(4)
                ? (dice.oneIn(2) && profile.has(Names.SHORT_ADDRESS) ? 2 : 3 + dice.below(14))
                : LinkQuality.EUI64_SIZE;
        return "a " + (complete ? "complete" : "partial") + " list of " + records(size) + " others"
                + (size == LinkQuality.EUI64_SIZE ? "" : " with " + size + "-byte addresses");
    }

    /** A list that sets the Transmit State to this value. */
    String listSetting(boolean state) {
        return state || !dice.oneIn(3) ? listNaming(state, !dice.oneIn(4)) : listOmitting(true);
    }

    private int records(int addressSize) {
        int most = (Tlv.MAX_LENGTH - 1) / (addressSize + 2);
        return switch (dice.below(4)) {
            case 0 -> most - dice.below(2);
            case 1 -> dice.below(most + 1);
            default -> dice.below(4);
        };
    }

    /** Something lawful that a request may have, or nothing. */
    String requestExtra() {
        return switch (dice.below(20)) {
            case 0, 1, 2 ->
                "a Challenge of " + (dice.oneIn(2) ? 1 + dice.below(20) : Math.max(1, dice.number(8))) + " bytes";
            case 3 -> "zeros in its Challenge";
            case 4 -> "its TLVs in reverse order";
            case 5 -> "a second Source Address";
            case 6 -> "an unassigned TLV";
            case 7 -> "its MLE Frame Counter";
            case 8 -> profile.can(Controls.CONFIGURE) ? "another source port" : "";
            default -> "";
        };
    }

    String wrongResponse() {
        return dice.pick(WRONG_RESPONSES);
    }

    String forwarded() {
        return "hop limit " + (dice.oneIn(2) ? dice.pick(List.of(254, 254, 0, 1, 64, 127, 128, 253)) : dice.below(255));
    }

    String forged() {
        return dice.oneIn(3) ? dice.pick(FORGERIES) : "a wrong bit " + dice.below(128) + " in its MIC";
    }

    String stale() {
        return dice.oneIn(2)
                ? "its last frame counter"
                : "a frame counter " + (dice.oneIn(2) ? 1 : 1 + dice.below(4)) + " below its last";
    }

    /** The reasons to discard a message that apply to this device. */
    List<Supplier<String>> flaws() {
        List<Supplier<String>> flaws = new ArrayList<>(List.of(this::forwarded));
        if (network.isSecured()) {
            flaws.addAll(List.of(this::stale, () -> "no security"));
        }
        if (network.isAuthenticated()) {
            flaws.addAll(List.of(
                    this::forged,
                    () -> dice.pick(List.of(
                            "security level 4",
                            "security level 4",
                            "security level 0",
                            "security suite " + (1 + dice.below(254))))));
        }
        return flaws;
    }

    /** Something that a device might wrongly take for a reason to skip a check, or nothing. */
    String excuse(int oneIn) {
        return switch (dice.oneIn(oneIn) ? dice.below(profile.can(Controls.CONFIGURE) ? 6 : 2) : -1) {
            case 0 -> "another source port";
            case 1 -> "an unassigned TLV";
            case 2, 3 -> "link-layer security";
            case 4, 5 -> "a global source address";
            default -> "";
        };
    }
}
