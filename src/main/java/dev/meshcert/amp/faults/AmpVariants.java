package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.FaultyParts.designed;
import static dev.meshcert.amp.faults.FaultyParts.routing;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.faults.lawful.CutsOffAttackers;
import dev.meshcert.amp.faults.lawful.DelayedInputs;
import dev.meshcert.amp.faults.lawful.DropsRevoked;
import dev.meshcert.amp.faults.lawful.FloodOnly;
import dev.meshcert.amp.faults.lawful.FloodsBack;
import dev.meshcert.amp.faults.lawful.LongTimers;
import dev.meshcert.amp.faults.lawful.OneCode;
import dev.meshcert.amp.faults.lawful.OtherSources;
import dev.meshcert.amp.faults.lawful.PollingDonor;
import dev.meshcert.amp.faults.lawful.ShortTimers;
import dev.meshcert.amp.faults.lawful.Talkative;
import dev.meshcert.amp.faults.lawful.WaitsOutRounds;
import dev.meshcert.amp.stack.AmpFirmware;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.Timing;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.device.Firmware;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Variant;
import dev.meshcert.tamper.TamperedFirmware;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lawful nodes that make the other choice wherever the draft leaves one. */
public final class AmpVariants {
    private AmpVariants() {}

    public static List<Variant> all() {
        List<Variant> all = new ArrayList<>();
        add(
                        all,
                        "flood-only",
                        "It has no routing table. That is legal, but the draft advises against it.",
                        "AMP-2.4.4-11")
                .by(designed(FloodOnly::new));
        add(all, "floods-back", "It has no routing table, and floods on the link of arrival too.", "AMP-2.4.4-11")
                .by(designed(FloodOnly::new, FloodsBack::new));
        add(all, "revokes-before-leaving", "It revokes its children's pools just before it says GOODBYE to them.")
                .onSending(out -> out.is(GOODBYE), AmpVariants::revokeFirst);
        add(all, "minimal", "It has no rebalancing, temporary address or gateway.")
                .by(designed(settings -> new Parts(settings) {
                    @Override
                    public boolean has(String capability) {
                        return capability.equals(Terms.ROUTING);
                    }
                }));
        add(all, "slow", "It takes nearly all of its long declared time to react.")
                .by(AmpVariants::slow);
        add(all, "hasty", "Its timers are short, and its routes live only three quarters of the declared time.")
                .by(designed(ShortTimers::new));
        add(
                        all,
                        "roomy-reply-time",
                        "It declares a reply time of over a quarter of its route timeout, and its routes expire early.")
                .by(designed(settings -> new ShortTimers(settings) {
                    @Override
                    public Timing timing() {
                        return new Timing(1000, 3000, 8000, 3000, 3600, 6000);
                    }
                }));
        add(all, "accepts-twice", "It repeats its POOL_ACCEPTED at once, in case the first is lost.")
                .afterSending(
                        out -> out.is(POOL_ACCEPTED),
                        out -> out.later(1, () -> {
                            if (!out.hasJoined() && out.device().links().contains(out.link())) {
                                out.emit(out.message());
                            }
                        }));
        add(all, "polling-donor", "It shares pools only in a round of its own, and takes silence for a capacity of 0.")
                .by(designed(
                        settings -> new Parts(settings) {
                            @Override
                            public boolean sharesWhenAsked() {
                                return false;
                            }
                        },
                        PollingDonor::new));
        add(
                        all,
                        "cuts-off-attackers",
                        "It drops the link to a neighbour that has sent three messages with a reserved address.")
                .tampers(CutsOffAttackers::new);
        add(all, "patient", "It waits out every round of offers, and takes the last of equal ones.")
                .by(designed(WaitsOutRounds::new));
        add(all, "padded", "It pads every frame to 64 bytes, so an empty advertisement has a count of 0.")
                .garbles(out -> true, bytes -> WireFormat.padded(bytes, 64));
        add(all, "talkative", "It announces itself and asks for capacities unprompted, and sends each greeting twice.")
                .tampers(Talkative::new);
        add(all, "expanding-ring", "Its discoveries start with a hop limit of 1, and reach further each time.")
                .by(designed(settings -> new Parts(settings) {
                    @Override
                    public int discoveryHopLimit(int attempt) {
                        return 1 << (3 * attempt);
                    }
                }));
        add(all, "newest-route", "Of two equally short routes, it keeps the newer.")
                .by(routing(context -> new RoutingTable(context) {
                    @Override
                    public void learn(Address source, Route heard) {
                        super.learn(source, heard);
                        find(source)
                                .filter(known -> known.distance() == heard.distance())
                                .ifPresent(known -> store(source, heard));
                    }
                }));
        add(all, "scattered-lists", "It lists pools from the highest down, and splits one in two where there is room.")
                .rewrites(out -> !out.pools().isEmpty(), out -> out.listing(scattered(out.pools())));
        add(
                        all,
                        "other-sources",
                        "It revokes from its revoked address, and acknowledges its parent's GOODBYE from none.")
                .tampers(OtherSources::new);
        add(all, "drops-revoked", "It drops messages for revoked addresses, and does not flood them.")
                .by(routing((context, device) -> new DropsRevoked(context, device::assignments)));
        add(all, "floods-discoveries", "It floods a discovery even when it has a route for it.")
                .by(designed(settings -> new Parts(settings) {
                    @Override
                    public boolean floodsEveryDiscovery() {
                        return true;
                    }
                }));
        add(all, "eight-routes", "Its table holds 8 routes, and takes no more until one has timed out.")
                .by(routing(context -> new RoutingTable(context) {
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
                }));
        add(all, "one-code", "It has room for one identification code in flight.")
                .tampers(OneCode::new);
        return List.copyOf(all);
    }

    private static FaultBuilder add(List<Variant> all, String name, String description, String... departures) {
        return new FaultBuilder(build -> all.add(new Variant(name, description, Set.of(departures), build)));
    }

    /** The delay lies before the agent, whose bursts do not wait for it. */
    private static Firmware slow(Settings settings) {
        Parts parts = new LongTimers(settings.fields());
        Firmware prompt = new AmpFirmware(parts);
        return TamperedFirmware.of(prompt)
                .booting((platform, configuration) -> new DelayedInputs()
                        .around(platform, parts.format(), board -> prompt.boot(board, configuration)));
    }

    private static void revokeFirst(Intercepted goodbye) {
        goodbye.said(POOL_ASSIGNED)
                .filter(any -> !goodbye.onGateway())
                .ifPresent(given -> goodbye.emit(
                        new PoolList(POOL_REVOKED, goodbye.source(), goodbye.destination(), given.pools())));
        goodbye.emit(goodbye.message());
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
