package dev.meshcert.amp.faults;

import dev.meshcert.amp.stack.AmpFirmware;
import dev.meshcert.amp.stack.Offer;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.protocol.Settings;
import dev.meshcert.tamper.TamperedFirmware;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Builds the reference with one collaborator replaced. */
final class FaultyParts {
    /** Builds firmware for the given readings. */
    interface Build extends Function<Settings, Firmware> {}

    private FaultyParts() {}

    static Build designed(Function<Fields, Parts> design) {
        return settings -> new AmpFirmware(design.apply(settings.fields()));
    }

    static Build designed(Function<Fields, Parts> design, Supplier<AmpTamper> tamper) {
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

    /** For parts that go by the node's past or by the message in hand, which they ask the tamper for. */
    static Build knowing(BiFunction<Fields, AmpTamper, Parts> design) {
        return settings -> TamperedFirmware.of(designed(Parts::new).apply(settings))
                .booting((platform, configuration) -> {
                    AmpTamper device = new AmpTamper();
                    return designed(fields -> design.apply(fields, device), () -> device)
                            .apply(settings)
                            .boot(platform, configuration);
                });
    }

    static Build routing(Function<RoutingTable.Context, RoutingTable> table) {
        return designed(settings -> withTable(settings, table));
    }

    static Build routing(BiFunction<RoutingTable.Context, AmpTamper, RoutingTable> table) {
        return knowing((settings, device) -> withTable(settings, context -> table.apply(context, device)));
    }

    private static Parts withTable(Fields settings, Function<RoutingTable.Context, RoutingTable> table) {
        return new Parts(settings) {
            @Override
            public RoutingTable routingTable(RoutingTable.Context context) {
                return table.apply(context);
            }
        };
    }

    /** The table learns nothing from the messages that fit a test. */
    static Build notLearningFrom(Predicate<Intercepted> test) {
        return routing((context, device) -> new RoutingTable(context) {
            @Override
            public void learn(Address source, Route heard) {
                if (!device.isHandling(test)) {
                    super.learn(source, heard);
                }
            }
        });
    }

    /** While it handles a message that fits a test, the route to that message's source seems so many hops longer. */
    static Build misjudgingDetours(int hops, Predicate<Intercepted> test) {
        return routing((context, device) -> new RoutingTable(context) {
            @Override
            public Optional<Route> find(Address node) {
                int error = device.isHandling(test.and(in -> in.source().equals(node))) ? hops : 0;
                return super.find(node).map(route -> new Route(route.link(), route.distance() + error));
            }
        });
    }

    /** Replaces a known route only if a test on it and the new one says so. */
    static Build learning(BiPredicate<RoutingTable.Route, RoutingTable.Route> replaces) {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void learn(Address source, Route heard) {
                if (find(source).map(known -> replaces.test(known, heard)).orElse(true)) {
                    store(source, heard);
                }
            }
        });
    }

    /** Changes the addresses whose routes a revocation removes. */
    static Build unrouting(UnaryOperator<AddressSet> change) {
        return routing(context -> new RoutingTable(context) {
            @Override
            public void removeTo(AddressSet revoked) {
                super.removeTo(change.apply(revoked));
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

    /** Takes the offer with the highest score, which is unsigned. */
    static Build choosing(Function<AddressSet, Long> score) {
        return picking(offers ->
                offers.stream().max(Comparator.comparing(score.compose(Offer::addresses), Long::compareUnsigned)));
    }

    static Build picking(Function<List<Offer>, Optional<Offer>> choice) {
        return designed(settings -> new Parts(settings) {
            @Override
            public Optional<Offer> choose(List<Offer> offers) {
                return choice.apply(offers);
            }
        });
    }
}
