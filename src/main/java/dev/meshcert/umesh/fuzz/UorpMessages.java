package dev.meshcert.umesh.fuzz;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Dice;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.List;

/** Draws well-formed uORP messages about the requests and routes that are in play. */
public final class UorpMessages {
    /** Stands in for the id of the device's own request. */
    public static final long OWN_REQUEST = 0xd15c_07e2L;

    /** Stands in for the address that the device owns. */
    public static final Bytes OWN_ADDRESS = Bytes.fromHex("add2e550");

    /** The label that the device's next hop gave it. */
    public static final long ONWARD_LABEL = 77;

    private static final List<Constraint.Function> FUNCTIONS = List.of(Constraint.Function.values());
    private static final int MAX_ITEMS = 16;

    private final Dice dice;

    public UorpMessages(Dice dice) {
        this.dice = dice;
    }

    public RoutingMessage next() {
        return switch (dice.below(5)) {
            case 0, 1 -> new RoutingMessage.Request(id(), address(), dice.several(count(), this::constraint));
            case 2, 3 -> new RoutingMessage.Reply(id(), value(), dice.several(count(), this::attribute));
            default ->
                new RoutingMessage.RouteError(
                        dice.below(dice.oneIn(4) ? 8 : 2), dice.several(count(), this::attribute));
        };
    }

    /** Few ids recur, so that replies and better copies meet their requests. */
    private long id() {
        return dice.oneIn(3) ? OWN_REQUEST : dice.number(32);
    }

    private Bytes address() {
        return dice.oneIn(3) ? OWN_ADDRESS : dice.bytes(1 + dice.size(RoutingMessage.Request.MAX_ADDRESS_SIZE - 1));
    }

    private int count() {
        return dice.oneIn(4) ? dice.size(MAX_ITEMS) : dice.below(3);
    }

    private Constraint constraint() {
        Constraint.Function function = dice.pick(FUNCTIONS);
        return new Constraint(type(), function, value(), function.hasThreshold() ? value() : 0);
    }

    private Attribute attribute() {
        return new Attribute(type(), value());
    }

    private int type() {
        return dice.below(dice.oneIn(4) ? 16 : 3);
    }

    private long value() {
        return dice.oneIn(4) ? ONWARD_LABEL : dice.number(32);
    }
}
