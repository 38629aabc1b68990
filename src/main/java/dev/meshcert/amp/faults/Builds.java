package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.stack.AmpFirmware;
import dev.meshcert.amp.stack.Offer;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.protocol.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Short ways to build a node that differs from the reference in one point. */
final class Builds {
    /** Builds firmware for the given readings. */
    interface Build extends Function<Settings, Firmware> {}

    /** Deals with a message in the reference's place. */
    interface Handler {
        void handle(AmpTamper device, int link, Message message);
    }

    private Builds() {}

    static Build designed(Function<Fields, Parts> design) {
        return settings -> new AmpFirmware(design.apply(settings.fields()));
    }

    static Build tampered(Supplier<AmpTamper> tamper) {
        return tampered(Parts::new, tamper);
    }

    static Build tampered(Function<Fields, Parts> design, Supplier<AmpTamper> tamper) {
        return settings -> {
            Parts parts = design.apply(settings.fields());
            return new AmpFirmware(parts) {
                @Override
                protected Stack stack(Platform platform, Fields configuration) {
                    return tamper.get().around(platform, parts.format(), board -> super.stack(board, configuration));
                }
            };
        };
    }

    static Build routing(Function<RoutingTable.Context, RoutingTable> table) {
        return designed(settings -> new Parts(settings) {
            @Override
            public RoutingTable routingTable(RoutingTable.Context context) {
                return table.apply(context);
            }
        });
    }

    /** Replaces the share that a parent offers, given what is available and what the reference would offer. */
    static Build sharing(BiFunction<AddressSet, AddressSet, AddressSet> share) {
        return designed(settings -> new Parts(settings) {
            @Override
            public AddressSet share(AddressSet available) {
                return share.apply(available, super.share(available));
            }
        });
    }

    static Build choosing(Comparator<Offer> order) {
        return picking(offers -> offers.stream().max(order));
    }

    static Build picking(Function<List<Offer>, Optional<Offer>> choice) {
        return designed(settings -> new Parts(settings) {
            @Override
            public Optional<Offer> choose(List<Offer> offers) {
                return choice.apply(offers);
            }
        });
    }

    /** Deals with each change of a link in the reference's place. */
    static Build onLinkChange(BiConsumer<AmpTamper, Input.Link> handler) {
        return tampered(() -> new AmpTamper() {
            @Override
            public void link(Input.Link change) {
                handler.accept(this, change);
            }
        });
    }

    /** Changes the fields of an event. */
    static Build misreporting(String name, UnaryOperator<Fields> change) {
        return tampered(() -> new AmpTamper() {
            @Override
            protected void report(String event, Fields fields) {
                super.report(event, event.equals(name) ? change.apply(fields) : fields);
            }
        });
    }

    /** Lets the reference deal with each incoming message of a type, and then does more. */
    static Build after(MessageType type, Handler more) {
        return incoming(type, (device, link, message) -> {
            device.feed(link, message);
            more.handle(device, link, message);
        });
    }

    /** Diverts the incoming messages that fit a test. */
    static Build incoming(BiPredicate<AmpTamper, Message> test, Handler handler) {
        return tampered(() -> new AmpTamper() {
            @Override
            protected void in(int link, Message message) {
                if (test.test(this, message)) {
                    handler.handle(this, link, message);
                } else {
                    super.in(link, message);
                }
            }
        });
    }

    static Build incoming(MessageType type, Handler handler) {
        return incoming((device, message) -> message.is(type), handler);
    }

    /** Diverts the outgoing messages that fit a test. */
    static Build outgoing(BiPredicate<AmpTamper, Message> test, Handler handler) {
        return tampered(() -> new AmpTamper() {
            @Override
            protected void out(int link, Message message) {
                if (test.test(this, message)) {
                    handler.handle(this, link, message);
                } else {
                    super.out(link, message);
                }
            }
        });
    }

    static Build outgoing(MessageType type, Handler handler) {
        return outgoing((device, message) -> message.is(type), handler);
    }

    static Build ignoring(Predicate<Message> test) {
        return incoming((device, message) -> test.test(message), (device, link, message) -> {});
    }

    static Build withholding(Predicate<Message> test) {
        return outgoing((device, message) -> test.test(message), (device, link, message) -> {});
    }

    static Build misreading(MessageType type, UnaryOperator<Message> change) {
        return incoming(type, (device, link, message) -> device.feed(link, change.apply(message)));
    }

    static Build rewriting(MessageType type, UnaryOperator<Message> change) {
        return outgoing(type, (device, link, message) -> device.emit(link, change.apply(message)));
    }

    /** Changes the data and routing messages that the device forwards, or those that it starts. */
    static Build rewritingRouted(boolean forwarded, UnaryOperator<Forwardable> change) {
        return outgoing(
                (device, message) -> message instanceof Forwardable routed && (routed.hopCount() > 0) == forwarded,
                (device, link, message) -> device.emit(link, change.apply((Forwardable) message)));
    }

    /** Changes the bytes of the outgoing messages that fit a test. */
    static Build garbling(Predicate<Message> test, UnaryOperator<Bytes> change) {
        return outgoing(
                (device, message) -> test.test(message),
                (device, link, message) -> device.board()
                        .transmit(new Frame(link, change.apply(device.wire().encode(message)))));
    }

    static Message withPools(Message message, List<Pool> pools) {
        return new Message.PoolList(message.type(), message.source(), message.destination(), pools);
    }

    static Forwardable oneHopOn(Message message) {
        Forwardable routed = (Forwardable) message;
        return routed.withHops((routed.hopCount() + 1) & 0xff, routed.hopLimit());
    }

    static Build anyDestination(MessageType type) {
        return incoming(
                (device, message) -> message.is(type) && message.destination().isValid(),
                (device, link, message) -> device.feed(link, message.readdressed(message.source(), device.own())));
    }

    static Build refusesPadded(MessageType type) {
        return tampered(() -> new AmpTamper() {
            @Override
            public void receive(Frame frame) {
                if (wire().read(frame.data())
                        .filter(message -> message.is(type)
                                && wire().encode(message).length()
                                        < frame.data().length())
                        .isEmpty()) {
                    super.receive(frame);
                }
            }
        });
    }

    static Build cutShort(MessageType type) {
        return garbling(message -> message.is(type), bytes -> bytes.slice(0, bytes.length() - 1));
    }

    static Bytes reversed(Bytes bytes, int from, int to) {
        Bytes changed = bytes;
        for (int i = from; i < to; i++) {
            changed = changed.with(i, bytes.at(from + to - 1 - i));
        }
        return changed;
    }

    static Build echoing(MessageType type) {
        return incoming(
                (device, message) -> message.is(type) && !message.destination().equals(device.own()),
                (device, link, message) -> {
                    device.feed(link, message);
                    device.emit(link, oneHopOn(message));
                });
    }

    static Build forwardingStray(MessageType type) {
        return incoming(
                (device, message) -> message.is(type)
                        && message.destination().isValid()
                        && !message.destination().equals(device.own()),
                AmpTamper::emitElsewhere);
    }

    static Build forwardingSpent(Predicate<Forwardable> test) {
        return incoming(
                (device, message) -> message instanceof Forwardable routed
                        && test.test(routed)
                        && !routed.destination().equals(device.own()),
                (device, link, message) -> device.emitElsewhere(link, oneHopOn(message)));
    }

    /** Reads a discovery's count as one less, either in those for itself or in those for others. */
    static Build lenientOnDetours(boolean forItself) {
        return incoming(
                (device, message) ->
                        message.is(ROUTE_DISCOVERY) && message.destination().equals(device.own()) == forItself,
                (device, link, message) -> {
                    Forwardable discovery = (Forwardable) message;
                    device.feed(link, discovery.withHops(Math.max(0, discovery.hopCount() - 1), discovery.hopLimit()));
                });
    }

    static Build alsoOnGateways(Predicate<Message> test) {
        return outgoing((device, message) -> test.test(message), (device, link, message) -> {
            device.emit(link, message);
            device.links().stream().filter(device::isGateway).forEach(gateway -> device.emit(gateway, message));
        });
    }

    static Message oneShort(Message notice) {
        return withPools(
                notice,
                notice.pools().stream()
                        .map(pool -> new Pool(pool.start(), pool.size() - 1))
                        .toList());
    }
}
