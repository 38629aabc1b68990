package dev.meshcert.amp.fuzz;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.protocol.Dice;
import java.util.List;

/** Draws well-formed messages about the addresses that are in play. */
public final class AmpMessages {
    /** What the device's parent gives it, so its own address is the first. */
    public static final Pool POOL = new Pool(Address.parse("1::1"), 1 << 16);

    /** The node that the device looks for. */
    public static final Address SOUGHT = Address.parse("c000::1");

    private static final List<MessageType> TYPES = List.of(MessageType.values());

    private final Dice dice;
    private final List<Address> neighbours;

    public AmpMessages(Dice dice, List<Address> neighbours) {
        this.dice = dice;
        this.neighbours = neighbours;
    }

    public Message from(Address sender) {
        MessageType type = dice.pick(TYPES);
        if (type.isForwardable()) {
            return routed(type, sender);
        }
        Address source = dice.oneIn(8) ? anyAddress() : dice.oneIn(4) ? Address.UNSPECIFIED : sender;
        Address destination = dice.oneIn(8) ? anyAddress() : dice.oneIn(2) ? Address.UNSPECIFIED : POOL.start();
        if (type.hasPools()) {
            int count = dice.oneIn(2) ? 1 : dice.size(Message.PoolList.MAX_POOLS);
            return new Message.PoolList(type, source, destination, dice.several(count, this::pool));
        }
        return type == MessageType.BIN_CAPACITY_REPLY
                ? new Message.Capacity(source, destination, dice.number(64))
                : new Message.Signal(type, source, destination);
    }

    private Message routed(MessageType type, Address sender) {
        int count = (int) dice.number(8);
        return Message.Forwardable.of(
                        type, dice.oneIn(3) ? sender : anyAddress(), dice.oneIn(2) ? POOL.start() : anyAddress(), 0)
                .withHops(count, dice.oneIn(2) ? 0xff : (count + dice.below(3) - 1) & 0xff)
                .withContent((int) dice.number(16), dice.bytes(dice.size(type.maxPayload())));
    }

    private Pool pool() {
        return switch (dice.below(6)) {
            case 0 -> POOL;
            case 1 -> new Pool(anyAddress(), dice.number(64));
            case 2 -> new Pool(inPool(), dice.number(16));
            default -> new Pool(new Address(dice.random().nextLong() >>> 2), 1 + dice.number(24));
        };
    }

    private Address anyAddress() {
        return switch (dice.below(6)) {
            case 0 -> dice.pick(neighbours);
            case 1 -> inPool();
            case 2 -> Address.FIRST_TEMPORARY.plus(dice.below(3) - 1L);
            case 3 -> new Address(dice.number(64));
            default -> SOUGHT;
        };
    }

    private Address inPool() {
        return POOL.start().plus(dice.number(16));
    }
}
