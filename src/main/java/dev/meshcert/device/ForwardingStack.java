package dev.meshcert.device;

/** A stack that passes every call on. A wrapper overrides the calls that it changes. */
public class ForwardingStack implements Stack {
    private final Stack inner;

    public ForwardingStack(Stack inner) {
        this.inner = inner;
    }

    @Override
    public void start() {
        inner.start();
    }

    @Override
    public void link(Input.Link change) {
        inner.link(change);
    }

    @Override
    public void receive(Frame frame) {
        inner.receive(frame);
    }

    @Override
    public void act(Input.Action action) {
        inner.act(action);
    }

    @Override
    public long nextDeadline() {
        return inner.nextDeadline();
    }

    @Override
    public void runTimers() {
        inner.runTimers();
    }
}
