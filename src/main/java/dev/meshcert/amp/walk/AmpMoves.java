package dev.meshcert.amp.walk;

import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.model.DeviceView;
import dev.meshcert.amp.steps.Peers;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.MoveGenerator;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Walk;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws one walk: who is around the device, and which kinds of move they favour. */
public final class AmpMoves implements MoveGenerator {
    private static final String EVERY_CASE = "every case";
    private static final String ADDRESSING = "addressing";
    private static final String JOINING = "joining";
    private static final String SCARCITY = "scarce addresses";
    private static final String CODES = "many codes";
    private static final String ROUTING = "routing";
    private static final String MIXED = "mixed";
    private static final String SILENCES = "long silences";
    private static final String SOFT_GATEWAY = "soft gateway";

    /** Waits for weeks. An agent that counts every tick cannot step so far, so no feature of the suite asks for it. */
    private static final String WEEKS = "weeks of silence";

    public static final List<Walk> KINDS = Stream.of(
                    EVERY_CASE, ADDRESSING, JOINING, SCARCITY, ROUTING, MIXED, CODES, SILENCES, SOFT_GATEWAY, WEEKS)
            .map(name -> new Walk(name, AmpMoves.class))
            .toList();

    private static final int MOST_PEERS = 8;

    private final String kind;
    private final Session session;
    private final Peers peers;
    private @Nullable WalkPlan plan;
    private Runnable decide = () -> {};

    public AmpMoves(Walk walk, Session session, Peers peers) {
        this.kind = walk.name();
        this.session = session;
        this.peers = peers;
    }

    @Override
    public List<String> opening(Dice dice) {
        Profile profile = session.profile();
        if (kind.equals(SOFT_GATEWAY)) {
            return List.of(
                    "the device is a soft gateway",
                    "the neighbours \"A\" and \"C\"",
                    "the neighbours \"B\" and \"D\" of its second node",
                    "\"A\" offers 1::1+100",
                    "\"B\" offers 2::1+100",
                    "both of its nodes have joined, through \"A\" and \"B\"");
        }
        if (kind.equals(EVERY_CASE)) {
            boolean gateway = profile.can(Controls.LINK) && profile.has(Terms.GATEWAY);
            List<String> around = List.of(
                    "the neighbours \"A\" and \"B\"",
                    "the newcomer \"C\"",
                    gateway ? "the gateway \"D\"" : "the neighbour \"D\"",
                    "the neighbours \"E\" and \"F\"");
            return around.subList(0, profile.number(Terms.LINKS) >= 6 ? 4 : 3);
        }
        int links = (int) Math.min(MOST_PEERS, profile.number(Terms.LINKS));
        int count = dice.oneIn(8) ? 2 + dice.below(2) : dice.oneIn(2) ? links : 4 + dice.below(links - 3);
        List<String> steps = new ArrayList<>();
        for (int link = 0; link < count; link++) {
            String name = "\"" + (char) ('A' + link) + '"';
            boolean options = link > 1 && profile.can(Controls.LINK);
            if (options && profile.has(Terms.GATEWAY) && dice.oneIn(5)) {
                steps.add("the gateway " + name);
            } else if (link > 0 && dice.oneIn(kind.equals(ROUTING) ? 5 : 2)) {
                steps.add("the newcomer " + name);
            } else {
                steps.add("the neighbour " + name);
            }
        }
        return steps;
    }

    @Override
    public int length(Dice dice) {
        return (int)
                switch (kind) {
                    case EVERY_CASE -> 1100;
                    case CODES -> 330;
                    case JOINING, SCARCITY -> dice.logUniform(60, 200);
                    case SILENCES -> dice.logUniform(60, 400);
                    default -> dice.logUniform(80, 700);
                };
    }

    @Override
    public String next(Dice dice) {
        WalkPlan known = plan;
        if (known == null) {
            known = new WalkPlan(dice, session, peers);
            plan = known;
            begin(known);
        }
        return known.next(decide);
    }

    private void begin(WalkPlan plan) {
        Dice dice = plan.dice;
        TrafficMoves traffic = new TrafficMoves(plan);
        AddressMoves addresses = new AddressMoves(
                plan,
                traffic,
                kind.equals(SCARCITY) || (!kind.equals(JOINING) && !kind.equals(EVERY_CASE) && dice.oneIn(6)));
        RebalancingMoves rebalancing = new RebalancingMoves(plan, traffic, addresses);
        MisaddressedMoves strays = new MisaddressedMoves(plan, traffic, addresses);
        AcquisitionMoves acquisition = new AcquisitionMoves(plan, traffic, addresses);
        LinkMoves links = new LinkMoves(plan, traffic, addresses);
        MoveMix<Runnable> mix = new MoveMix<Runnable>(dice).always(2, traffic::pause);
        if (kind.equals(SOFT_GATEWAY)) {
            mix.always(40, traffic::passThrough);
            decide = () -> mix.draw().run();
            return;
        }
        if (kind.equals(SILENCES) || kind.equals(WEEKS)) {
            mix.always(12, () -> traffic.longSilence(kind.equals(WEEKS)))
                    .always(5, acquisition::starve)
                    .always(8, addresses::adopt)
                    .always(3, addresses::revoke)
                    .always(4, traffic::acknowledge);
        } else if (kind.equals(EVERY_CASE)) {
            List<Runnable> left = new ArrayList<>();
            mix.always(200, () -> {
                if (left.isEmpty()) {
                    left.addAll(strays.everyCase());
                    left.addAll(links.everyCase());
                    left.addAll(traffic.everyCase());
                    left.addAll(addresses.everyCase());
                }
                left.remove(dice.below(left.size())).run();
            });
        } else if (kind.equals(CODES)) {
            mix.always(100, () -> traffic.useManyCodes(true));
        } else if (kind.equals(JOINING)) {
            mix.always(16, addresses::rejoin)
                    .always(12, addresses::adopt)
                    .always(3, addresses::shatter)
                    .always(3, () -> acquisition.stayTemporary(links::shutDown));
        } else if (kind.equals(SCARCITY)) {
            mix.always(20, rebalancing::giveAndTakeBack)
                    .always(6, rebalancing::rebalance)
                    .always(6, () -> strays.misaddress(POOL_ADVERTISEMENT, dice.oneIn(2)))
                    .always(4, addresses::adopt);
        } else {
            addTraffic(mix, traffic, kind.equals(ADDRESSING) ? 1 : 6);
            addAddressing(
                    mix,
                    addresses,
                    rebalancing,
                    strays,
                    links,
                    kind.equals(ADDRESSING) ? 6 : kind.equals(MIXED) ? 3 : 1);
        }
        boolean restarts = plan.profile.can(Controls.REBOOT) || plan.profile.can(Controls.CONFIGURE);
        if (restarts && !kind.equals(CODES)) {
            mix.add(3, addresses::restart).always(1, traffic::overflow);
        }
        decide = () -> {
            DeviceView device = plan.device();
            // A case is tried on a device in good order. Repairs may come to nothing, so they are not insisted on.
            boolean tidy = kind.equals(EVERY_CASE) ? !dice.oneIn(5) : dice.oneIn(3);
            if (device.needsRestart()) {
                addresses.restart();
            } else if (tidy && links.repair()) {
                return;
            } else if (device.hasNoAddress()) {
                if (dice.oneIn(4)) {
                    links.crossGateway();
                }
                plan.then(
                        dice.oneIn(kind.equals(JOINING) ? 8 : kind.equals(EVERY_CASE) ? 2 : 3)
                                ? acquisition::complete
                                : acquisition::acquire);
            } else if (device.isAddressInDoubt() && (tidy || dice.oneIn(3))) {
                plan.settle();
                traffic.callDevice();
                plan.settle();
            } else {
                mix.draw().run();
            }
        };
        if (plan.profile.can(Controls.CONFIGURE) && dice.oneIn(10)) {
            plan.add(
                    "the device has started as the initial node with ",
                    addresses.somePools().get(0));
        } else {
            addresses.prepareOffers();
            plan.add("the device starts");
        }
        plan.settle();
    }

    private void addTraffic(MoveMix<Runnable> mix, TrafficMoves traffic, int weight) {
        mix.always(weight == 1 ? 8 : 20 * weight, traffic::passThrough)
                .add(8 * weight, traffic::arrive)
                .add(4 * weight, traffic::applicationSends)
                .add(4 * weight, traffic::acknowledge)
                .add(3 * weight, traffic::compete)
                .add(3 * weight, traffic::discover)
                .add(4 * weight, traffic::passOnce)
                .add(weight, traffic::locate)
                .add(2 * weight, traffic::keepAlive)
                .add(weight, traffic::expire)
                .add(weight, traffic::offend)
                .add(weight, traffic::callPoolAddress)
                .add(1 + weight / 3, traffic::loopBack)
                .add(1 + weight / 3, () -> traffic.longSilence(false));
        if (weight > 1) {
            mix.add(2, traffic::fillTable).add(2, () -> traffic.useManyCodes(false));
        }
    }

    private static void addAddressing(
            MoveMix<Runnable> mix,
            AddressMoves addresses,
            RebalancingMoves rebalancing,
            MisaddressedMoves strays,
            LinkMoves links,
            int weight) {
        mix.always(6 * weight, addresses::adopt)
                .add(4 * weight, addresses::ask)
                .add(2 * weight, addresses::accept)
                .add(2 * weight, addresses::decline)
                .add(2 * weight, addresses::askTogether)
                .add(2 * weight, addresses::greet)
                .add(6 * weight, () -> addresses.withChildren(addresses::revoke))
                .add(weight, () -> addresses.withChildren(strays::revokeFalsely))
                .add(5 * weight, strays::misaddress)
                .add(weight, strays::assignUnasked)
                .add(4 * weight, rebalancing::rebalance)
                .add(weight, rebalancing::giveAndTakeBack)
                .add(3 * weight, () -> addresses.withChildren(() -> links.leave(false)))
                .add(3 * weight, () -> addresses.withChildren(() -> links.leave(true)))
                .always(3 * weight, links::crossGateway)
                .add(1 + weight / 2, links::shutDown);
    }
}
