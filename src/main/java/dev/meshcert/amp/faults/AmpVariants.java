package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.designed;
import static dev.meshcert.amp.faults.Builds.garbling;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.routing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withPools;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.faults.lawful.CutsOffAttackers;
import dev.meshcert.amp.faults.lawful.DropsRevoked;
import dev.meshcert.amp.faults.lawful.FloodOnly;
import dev.meshcert.amp.faults.lawful.FloodsBack;
import dev.meshcert.amp.faults.lawful.Hasty;
import dev.meshcert.amp.faults.lawful.OneCode;
import dev.meshcert.amp.faults.lawful.OtherSources;
import dev.meshcert.amp.faults.lawful.Patient;
import dev.meshcert.amp.faults.lawful.PollingDonor;
import dev.meshcert.amp.faults.lawful.Slow;
import dev.meshcert.amp.faults.lawful.Sluggish;
import dev.meshcert.amp.faults.lawful.Talkative;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.stack.Timing;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.protocol.Variant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lawful nodes that make the other choice wherever the draft leaves one. */
public final class AmpVariants {
    private AmpVariants() {}

    public static List<Variant> all() {
        return List.of(
                new Variant(
                        "flood-only",
                        "It has no routing table. That is legal, but the draft advises against it.",
                        Set.of("AMP-2.4.4-11"),
                        designed(FloodOnly::new)),
                new Variant(
                        "floods-back",
                        "It has no routing table, and floods on the link of arrival too.",
                        Set.of("AMP-2.4.4-11"),
                        tampered(FloodOnly::new, FloodsBack::new)),
                new Variant(
                        "revokes-before-leaving",
                        "It revokes its children's pools just before it says GOODBYE to them.",
                        outgoing(MessageType.GOODBYE, AmpVariants::revokeFirst)),
                new Variant(
                        "minimal",
                        "It has no rebalancing, temporary address or gateway.",
                        designed(settings -> new Parts(settings) {
                            @Override
                            public boolean has(String capability) {
                                return capability.equals(Terms.ROUTING);
                            }
                        })),
                new Variant(
                        "slow",
                        "It takes nearly all of its long declared time to react.",
                        tampered(Slow::new, Sluggish::new)),
                new Variant(
                        "hasty",
                        "Its timers are short, and its routes live only three quarters of the declared time.",
                        designed(Hasty::new)),
                new Variant(
                        "roomy-reply-time",
                        "It declares a reply time of over a quarter of its route timeout, and its routes expire early.",
                        designed(settings -> new Hasty(settings) {
                            @Override
                            public Timing timing() {
                                return new Timing(1000, 3000, 8000, 3000, 3600, 6000);
                            }
                        })),
                new Variant(
                        "accepts-twice",
                        "It repeats its POOL_ACCEPTED at once, in case the first is lost.",
                        outgoing(MessageType.POOL_ACCEPTED, AmpVariants::acceptTwice)),
                new Variant(
                        "polling-donor",
                        "It shares pools only in a round of its own, and takes silence for a capacity of 0.",
                        tampered(
                                settings -> new Parts(settings) {
                                    @Override
                                    public boolean sharesWhenAsked() {
                                        return false;
                                    }
                                },
                                PollingDonor::new)),
                new Variant(
                        "cuts-off-attackers",
                        "It drops the link to a neighbour that has sent three messages with a reserved address.",
                        tampered(CutsOffAttackers::new)),
                new Variant(
                        "patient",
                        "It waits out every round of offers, and takes the last of equal ones.",
                        designed(Patient::new)),
                new Variant(
                        "padded",
                        "It pads every frame to 64 bytes, so an empty advertisement has a count of 0.",
                        garbling(message -> true, bytes -> WireFormat.padded(bytes, 64))),
                new Variant(
                        "talkative",
                        "It announces itself and asks for capacities unprompted, and sends each greeting twice.",
                        tampered(Talkative::new)),
                new Variant(
                        "expanding-ring",
                        "Its discoveries start with a hop limit of 1, and reach further each time.",
                        designed(settings -> new Parts(settings) {
                            @Override
                            public int discoveryHopLimit(int attempt) {
                                return 1 << (3 * attempt);
                            }
                        })),
                new Variant(
                        "newest-route",
                        "Of two equally short routes, it keeps the newer.",
                        routing(context -> new RoutingTable(context) {
                            @Override
                            public void learn(Address source, Route heard) {
                                if (find(source)
                                        .filter(known -> known.distance() == heard.distance())
                                        .isPresent()) {
                                    store(source, heard);
                                } else {
                                    super.learn(source, heard);
                                }
                            }
                        })),
                new Variant(
                        "scattered-lists",
                        "It lists pools from the highest down, and splits one in two where there is room.",
                        outgoing(
                                (device, message) -> !message.pools().isEmpty(),
                                (device, link, message) ->
                                        device.emit(link, withPools(message, scattered(message.pools()))))),
                new Variant(
                        "other-sources",
                        "It revokes from its revoked address, and acknowledges its parent's GOODBYE from none.",
                        tampered(OtherSources::new)),
                new Variant(
                        "drops-revoked",
                        "It drops messages for revoked addresses, and does not flood them.",
                        routing(DropsRevoked::new)),
                new Variant(
                        "floods-discoveries",
                        "It floods a discovery even when it has a route for it.",
                        designed(settings -> new Parts(settings) {
                            @Override
                            public boolean floodsEveryDiscovery() {
                                return true;
                            }
                        })),
                new Variant(
                        "eight-routes",
                        "Its table holds 8 routes, and takes no more until one has timed out.",
                        routing(context -> new RoutingTable(context) {
                            private final Set<Address> slots = new HashSet<>();

                            @Override
                            protected void store(Address destination, Route route) {
                                slots.removeIf(known -> find(known).isEmpty()
                                        || context.neighbours().apply(known).isPresent());
                                if (slots.contains(destination) || slots.size() < 8) {
                                    slots.add(destination);
                                    super.store(destination, route);
                                }
                            }
                        })),
                new Variant("one-code", "It has room for one identification code in flight.", tampered(OneCode::new)));
    }

    private static void revokeFirst(AmpTamper device, int link, Message goodbye) {
        device.said(link, MessageType.POOL_ASSIGNED)
                .ifPresent(given -> device.emit(
                        link,
                        new PoolList(
                                MessageType.POOL_REVOKED, goodbye.source(), goodbye.destination(), given.pools())));
        device.emit(link, goodbye);
    }

    private static void acceptTwice(AmpTamper device, int link, Message acceptance) {
        device.emit(link, acceptance);
        device.timers().after(1, () -> {
            if (!device.own().isAssignable() && device.links().contains(link)) {
                device.emit(link, acceptance);
            }
        });
    }

    private static List<Pool> scattered(List<Pool> pools) {
        List<Pool> listed = new ArrayList<>(pools);
        Pool first = pools.get(0);
        if (pools.size() < PoolList.MAX_POOLS && first.size() != 1) {
            listed.set(0, new Pool(first.start(), 1));
            listed.add(1, new Pool(first.start().plus(1), first.size() - 1));
        }
        Collections.reverse(listed);
        return listed;
    }
}
