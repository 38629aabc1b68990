package dev.meshcert.tamper;

import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a sound stack and its board, for one boot. Every method passes its argument on, and a fault overrides
 * those that it changes: {@link #receive} and {@link #transmit} for frames, {@link #receiving} and {@link #sending} for
 * messages, {@link #report} for events, {@link #start}, {@link #link} and {@link #act} for the other inputs, and
 * {@link #stackDeadline} for the stack's timers.
 *
 * @param <M> the protocol's message type
 */
public class Tamper<M> implements Stack {
    private @Nullable Platform board;
    private @Nullable MessageFormat<M> format;
    private @Nullable Timers timers;
    private @Nullable Stack stack;

    /** Boots the sound stack behind this tamper. It is no constructor, so that a fault need not pass the arguments. */
    public final Stack around(Platform board, MessageFormat<M> format, Function<Platform, Stack> boot) {
        this.board = board;
        this.format = format;
        timers = new Timers(board);
        stack = boot.apply(new ForwardingPlatform(board) {
            @Override
            public void transmit(Frame frame) {
                Tamper.this.transmit(frame);
            }

            @Override
            public void report(String event, Fields fields) {
                Tamper.this.report(event, fields);
            }
        });
        return this;
    }

    public final Platform board() {
        return Objects.requireNonNull(board);
    }

    /** The sound stack. What is given to it directly passes no hook. */
    public final Stack stack() {
        return Objects.requireNonNull(stack);
    }

    /** The tamper's own timers, which run before the stack's. */
    public final Timers timers() {
        return Objects.requireNonNull(timers);
    }

    public final MessageFormat<M> format() {
        return Objects.requireNonNull(format);
    }

    /** Gives the stack a message. */
    public void feed(int link, M message) {
        stack().receive(format().encode(link, message));
    }

    /** Sends a message from the device. */
    public void emit(int link, M message) {
        board().transmit(format().encode(link, message));
    }

    /** A readable message on its way to the stack. Its frame goes on as it is, with any padding. */
    protected void receiving(Frame frame, M message) {
        stack().receive(frame);
    }

    /** A readable message on its way from the stack. */
    protected void sending(Frame frame, M message) {
        board().transmit(frame);
    }

    @Override
    public void receive(Frame frame) {
        format().decode(frame).ifPresentOrElse(message -> receiving(frame, message), () -> stack().receive(frame));
    }

    protected void transmit(Frame frame) {
        format().decode(frame).ifPresentOrElse(message -> sending(frame, message), () -> board().transmit(frame));
    }

    protected void report(String event, Fields fields) {
        board().report(event, fields);
    }

    @Override
    public void start() {
        stack().start();
    }

    @Override
    public void link(Input.Link change) {
        stack().link(change);
    }

    @Override
    public void act(Input.Action action) {
        stack().act(action);
    }

    /** When the stack's timers may run next. A fault that stalls them gives a later time. */
    protected long stackDeadline() {
        return stack().nextDeadline();
    }

    @Override
    public final long nextDeadline() {
        return Math.min(timers().nextDeadline(), stackDeadline());
    }

    @Override
    public final void runTimers() {
        timers().runDue();
        if (stackDeadline() <= board().now()) {
            stack().runTimers();
        }
    }
}
