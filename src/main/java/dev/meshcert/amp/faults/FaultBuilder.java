package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.FaultyParts.designed;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;

import dev.meshcert.amp.faults.FaultyParts.Build;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Says how one fault or variant differs from the reference. Each method completes it. */
record FaultBuilder(Consumer<Build> list) {
    void by(Build build) {
        list.accept(build);
    }

    /** For one that needs a memory of its own. */
    void tampers(Supplier<AmpTamper> tamper) {
        by(designed(Parts::new, tamper));
    }

    /** Deals with the incoming messages that fit a test, in the stack's place. */
    void onReceiving(Predicate<Intercepted> test, Consumer<Intercepted> handler) {
        tampers(() -> new AmpTamper() {
            @Override
            protected void in(int link, Message message) {
                divert(new Intercepted(this, link, message), test, handler, this::feed);
            }
        });
    }

    /** Deals with the outgoing messages that fit a test, in the board's place. */
    void onSending(Predicate<Intercepted> test, Consumer<Intercepted> handler) {
        tampers(() -> new AmpTamper() {
            @Override
            protected void out(int link, Message message) {
                divert(new Intercepted(this, link, message), test, handler, this::emit);
            }
        });
    }

    private static void divert(
            Intercepted seen,
            Predicate<Intercepted> test,
            Consumer<Intercepted> handler,
            BiConsumer<Integer, Message> pass) {
        if (test.test(seen)) {
            handler.accept(seen);
        } else {
            pass.accept(seen.link(), seen.message());
        }
    }

    void afterReceiving(Predicate<Intercepted> test, Consumer<Intercepted> more) {
        onReceiving(test, in -> {
            in.feed(in.message());
            more.accept(in);
        });
    }

    void afterReceiving(MessageType type, Consumer<Intercepted> more) {
        afterReceiving(in -> in.is(type), more);
    }

    void afterSending(Predicate<Intercepted> test, Consumer<Intercepted> more) {
        onSending(test, out -> {
            out.emit(out.message());
            more.accept(out);
        });
    }

    void ignores(Predicate<Intercepted> test) {
        onReceiving(test, in -> {});
    }

    void withholds(Predicate<Intercepted> test) {
        onSending(test, out -> {});
    }

    void misreads(Predicate<Intercepted> test, Function<Intercepted, Message> change) {
        onReceiving(test, in -> in.feed(change.apply(in)));
    }

    void misreads(MessageType type, Function<Intercepted, Message> change) {
        misreads(in -> in.is(type), change);
    }

    void rewrites(Predicate<Intercepted> test, Function<Intercepted, Message> change) {
        onSending(test, out -> out.emit(change.apply(out)));
    }

    void rewrites(MessageType type, Function<Intercepted, Message> change) {
        rewrites(out -> out.is(type), change);
    }

    /** Changes the bytes of the outgoing messages that fit a test. */
    void garbles(Predicate<Intercepted> test, UnaryOperator<Bytes> change) {
        onSending(test, out -> {
            Bytes bytes = out.device().wire().encode(out.message());
            out.device().board().transmit(new Frame(out.link(), change.apply(bytes)));
        });
    }

    void cutsShort(MessageType type) {
        garbles(out -> out.is(type), bytes -> bytes.slice(0, bytes.length() - 1));
    }

    /** Reverses the bytes of some fields, each given by its first index and the index after its last. */
    void reversesBytes(Predicate<Intercepted> test, int... bounds) {
        garbles(test, bytes -> {
            Bytes changed = bytes;
            for (int field = 0; field < bounds.length; field += 2) {
                for (int i = bounds[field]; i < bounds[field + 1]; i++) {
                    changed = changed.with(i, bytes.at(bounds[field] + bounds[field + 1] - 1 - i));
                }
            }
            return changed;
        });
    }

    /** Floods the data and routing messages for other nodes that fit a test, whatever the stack would do. */
    void floodsAnyway(Predicate<Forwardable> test) {
        onReceiving(
                in -> in.isRouted(test)
                        && !(in.isForDevice() && in.destination().isValid()),
                Intercepted::flood);
    }

    /** Sends one more copy of a flood, on the link that it came on. */
    void floodsBack(MessageType type) {
        afterReceiving(
                type,
                in -> in.device().reactions().stream()
                        .filter(out -> out.isCopy(type))
                        .skip(1)
                        .limit(1)
                        .forEach(copy -> in.emit(copy.message())));
    }

    void forwardsStray(MessageType type) {
        onReceiving(
                in -> in.is(type) && in.destination().isValid() && !in.isForDevice(),
                in -> in.emitElsewhere(in.message()));
    }

    void takesAnyDestination(MessageType type) {
        misreads(in -> in.is(type) && in.destination().isValid(), in -> in.to(in.own()));
    }

    /** Takes the message to be from the neighbour that answered its request on that link. */
    void takesAnySource(MessageType type) {
        misreads(
                in -> in.is(type) && in.source().isValid(),
                in -> in.from(in.heard(POOL_ADVERTISEMENT).orElse(in.message()).source()));
    }

    void refusesPadded(MessageType... types) {
        onFrame((device, frame) -> {
            if (!device.isPadded(frame)
                    || device.wire()
                            .typeOf(frame.data())
                            .filter(List.of(types)::contains)
                            .isEmpty()) {
                device.stack().receive(frame);
            }
        });
    }

    /** Deals with each incoming frame in the stack's place. */
    void onFrame(BiConsumer<AmpTamper, Frame> handler) {
        tampers(() -> new AmpTamper() {
            @Override
            public void receive(Frame frame) {
                handler.accept(this, frame);
            }
        });
    }

    /** Deals with each change of a link in the stack's place. */
    void onLinkChange(BiConsumer<AmpTamper, Input.Link> handler) {
        tampers(() -> new AmpTamper() {
            @Override
            public void link(Input.Link change) {
                handler.accept(this, change);
            }
        });
    }

    void overlooksLinkOption(String name) {
        onLinkChange((device, change) -> device.stack()
                .link(new Input.Link(
                        change.link(), change.up(), change.options().without(name))));
    }

    void overlooksLinkLoss(BiPredicate<AmpTamper, Integer> test) {
        onLinkChange((device, change) -> {
            if (change.up() || !test.test(device, change.link())) {
                device.stack().link(change);
            }
        });
    }

    /** Changes the fields of an event. */
    void misreports(String name, UnaryOperator<Fields> change) {
        tampers(() -> new AmpTamper() {
            @Override
            protected void report(String event, Fields fields) {
                super.report(event, event.equals(name) ? change.apply(fields) : fields);
            }
        });
    }
}
