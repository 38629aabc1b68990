package dev.meshcert.mle.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Dice;
import java.util.ArrayList;
import java.util.List;

/** Draws well-formed commands. */
public final class MleMessages {
    /** Stands in for the Response to the device's latest Challenge. */
    public static final Tlv RESPONSE = new Tlv(Tlv.RESPONSE, Bytes.fromHex("c4a11e96ec4a11e9"));

    /** Stands in for the device's EUI-64. */
    public static final Bytes DEVICE = Bytes.fromHex("de71cede71cede71");

    private static final List<Command> COMMANDS = List.of(Command.values());
    private static final int ASSIGNED_TYPES = 10;
    private static final int MAX_TLVS = 3;

    private final Dice dice;
    private final Network network;

    public MleMessages(Dice dice, Network network) {
        this.dice = dice;
        this.network = network;
    }

    public Message next() {
        Command command = dice.pick(COMMANDS);
        List<Tlv> tlvs =
                new ArrayList<>(usualTypes(command).stream().map(this::tlv).toList());
        for (int extra = dice.oneIn(2) ? 0 : dice.below(MAX_TLVS); extra > 0; extra--) {
            tlvs.add(dice.below(tlvs.size() + 1), tlv(dice.below(ASSIGNED_TYPES)));
        }
        Message message = new Message(command.code(), tlvs);
        return dice.oneIn(16) ? network.numbering().askingForParameters(message) : message;
    }

    private static List<Integer> usualTypes(Command command) {
        return switch (command) {
            case LINK_REQUEST -> List.of(Tlv.SOURCE_ADDRESS, Tlv.MODE, Tlv.TIMEOUT, Tlv.CHALLENGE);
            case LINK_ACCEPT -> List.of(Tlv.SOURCE_ADDRESS, Tlv.MODE, Tlv.RESPONSE, Tlv.LINK_FRAME_COUNTER);
            case LINK_ACCEPT_AND_REQUEST -> List.of(Tlv.SOURCE_ADDRESS, Tlv.MODE, Tlv.RESPONSE, Tlv.CHALLENGE);
            case LINK_REJECT -> List.of(Tlv.SOURCE_ADDRESS);
            case ADVERTISEMENT -> List.of(Tlv.SOURCE_ADDRESS, Tlv.LINK_QUALITY);
            case UPDATE -> List.of(Tlv.NETWORK_PARAMETER);
        };
    }

    private Tlv tlv(int type) {
        if (dice.oneIn(12)) {
            return new Tlv(type, dice.bytes(dice.size(Tlv.MAX_LENGTH)));
        }
        return switch (type) {
            case Tlv.SOURCE_ADDRESS -> Tlv.ofNumber(type, 2, dice.number(16));
            case Tlv.MODE -> Tlv.ofNumber(type, 1, dice.number(8));
            case Tlv.CHALLENGE -> new Tlv(type, dice.bytes(network.challengeLength()));
            case Tlv.RESPONSE -> RESPONSE;
            case Tlv.LINK_QUALITY -> linkQuality().toTlv();
            case Tlv.NETWORK_PARAMETER ->
                new NetworkParameter(dice.below(5), dice.number(32), dice.bytes(dice.below(4))).toTlv();
            default -> Tlv.ofNumber(type, 4, dice.number(32));
        };
    }

    private LinkQuality linkQuality() {
        int size = dice.oneIn(2) ? LinkQuality.EUI64_SIZE : 1 + dice.below(16);
        int room = (Tlv.MAX_LENGTH - 1) / (2 + size);
        return new LinkQuality(
                dice.oneIn(2), size, dice.several(dice.oneIn(2) ? 1 : dice.size(room), () -> entry(size)));
    }

    private LinkQuality.Entry entry(int size) {
        Bytes address = size == DEVICE.length() && dice.oneIn(2) ? DEVICE : dice.bytes(size);
        return new LinkQuality.Entry(dice.oneIn(2), dice.oneIn(2), dice.oneIn(2), (int) dice.number(8), address);
    }
}
