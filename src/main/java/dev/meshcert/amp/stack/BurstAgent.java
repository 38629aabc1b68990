package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Stack;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The agent's {@code burst} action. It is no part of the protocol: it stands around a stack, as in a test build. */
final class BurstAgent extends ForwardingStack {
    /** Holds back what the stack puts out during a burst. */
    private static final class Tap extends ForwardingPlatform {
        final List<Frame> held = new ArrayList<>();
        boolean holding;

        Tap(Platform board) {
            super(board);
        }

        @Override
        public void transmit(Frame frame) {
            if (holding) {
                held.add(frame);
            } else {
                super.transmit(frame);
            }
        }

        @Override
        public void report(String event, Fields fields) {
            if (!holding) {
                super.report(event, fields);
            }
        }
    }

    private final Platform board;
    private final Tap tap;
    private final WireFormat format;

    private BurstAgent(Stack stack, Platform board, Tap tap, WireFormat format) {
        super(stack);
        this.board = board;
        this.tap = tap;
        this.format = format;
    }

    static Stack around(Function<Platform, Stack> boot, Platform board, WireFormat format) {
        Tap tap = new Tap(board);
        return new BurstAgent(boot.apply(tap), board, tap, format);
    }

    @Override
    public void act(Input.Action action) {
        if (!action.name().equals(Agent.BURST)) {
            super.act(action);
            return;
        }
        Fields fields = action.fields();
        int count = fields.integer(Agent.COUNT, 0, Agent.MAX_BURST);
        int keep = fields.integer(Agent.KEEP, 0, 0xffff);
        boolean acknowledge = fields.flag(Agent.ACK);
        Input.Action send = new Input.Action(
                Agent.SEND,
                Fields.of(Agent.DESTINATION, fields.text(Agent.DESTINATION))
                        .with(Agent.DATA, "")
                        .with(Agent.ACK, true));
        int sent = 0;
        tap.holding = true;
        try {
            boolean goOn = true;
            while (goOn && sent < count && trySend(send)) {
                sent++;
                goOn = dispose(keep, acknowledge);
            }
        } finally {
            tap.holding = false;
        }
        board.report(Agent.BURST_DONE, Fields.of(Agent.SENT, sent));
    }

    private boolean trySend(Input.Action send) {
        try {
            super.act(send);
            return true;
        } catch (RefusedException e) {
            return false;
        }
    }

    /** Returns false once the code to keep has been used. */
    private boolean dispose(int keep, boolean acknowledge) {
        List<Frame> frames = List.copyOf(tap.held);
        tap.held.clear();
        for (Frame frame : frames) {
            if (format.read(frame.data()).orElse(null) instanceof Forwardable datagram
                    && datagram.is(MessageType.ACKNOWLEDGED_DATAGRAM)) {
                if (datagram.code() == keep) {
                    board.transmit(frame);
                    return false;
                }
                if (acknowledge) {
                    receive(frame.withData(format.encode(datagram.acknowledgement(0))));
                }
            }
        }
        return true;
    }
}
