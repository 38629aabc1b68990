package dev.meshcert.umesh.walk;

import dev.meshcert.protocol.Dice;
import dev.meshcert.steps.ClauseParser;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.steps.Damage;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.List;

/** The mixes of the walks on layer 2. Each method fills the mix, and gives the walk's length. */
final class PacketWalks {
    /** More than one byte counts. */
    static final int MANY = 260;

    /** Packets of four blocks, enough to run a 16-bit counter out. Only {@code explore} has the time. */
    private static final int VERY_MANY = 16_500;

    private final WalkPlan plan;
    private final Dice dice;
    private final TimeMoves time;
    private final MoveMix<Runnable> mix;

    PacketWalks(WalkPlan plan, TimeMoves time, MoveMix<Runnable> mix) {
        this.plan = plan;
        this.dice = plan.dice;
        this.time = time;
        this.mix = mix;
    }

    int packets() {
        PacketMoves packets = new PacketMoves(plan, true);
        mix.always(20, packets::sound)
                .always(20, packets::send)
                .add(8, packets::forged)
                .always(8, packets::forAnotherNode)
                .add(5, packets::odd)
                .add(6, packets::malformed)
                .add(2, packets::replayed)
                .add(2, packets::disturbKeys)
                .add(2, time::brief)
                .add(1, time::any)
                .add(1, () -> {
                    time.powerCycle();
                    packets.sendWithOldKey();
                });
        if (plan.rotation > 0) {
            mix.always(4, packets::forFormerTid).always(8, () -> {
                time.aroundGrace();
                plan.later(packets::forFormerTid);
            });
        }
        return (int) dice.logUniform(40, 160);
    }

    int rotations() {
        PacketMoves packets = new PacketMoves(plan, false);
        mix.always(8, () -> {
                    time.aroundGrace();
                    plan.later(packets::forFormerTid);
                })
                .always(1, packets::sound)
                .always(3, packets::send)
                .add(1, packets::forFormerTid);
        if (plan.declared.routes()) {
            RequestMoves requests = new RequestMoves(plan);
            RouteMoves routes = new RouteMoves(plan, requests);
            mix.add(2, () -> {
                        time.aroundGrace();
                        plan.later(requests::replyToPreviousTid);
                    })
                    .add(1, routes::strayData);
        }
        return dice.oneIn(10) ? 120 : 36;
    }

    int options() {
        PacketMoves packets = new PacketMoves(plan, false);
        plan.refuseUnauthenticated();
        mix.always(8, packets::unauthenticated).add(1, packets::sound).add(1, packets::forged);
        if (plan.rotation > 0) {
            mix.always(2, time::aroundGrace);
        }
        return 24;
    }

    int defaults() {
        PacketMoves packets = new PacketMoves(plan, false);
        mix.always(6, packets::unauthenticated)
                .always(4, packets::sendInDefaultMode)
                .add(1, time::powerCycle);
        return 30;
    }

    int forgeries() {
        mix.always(1, new PacketMoves(plan, false).everyForgery());
        return 90;
    }

    int keys() {
        PacketMoves packets = new PacketMoves(plan, false);
        mix.always(3, packets::outlastDisturbance)
                .always(4, packets::misuseKey)
                .always(2, packets::emptyPackets)
                .always(1, packets::passWrap)
                .always(1, packets::replayed);
        return 30;
    }

    int counters() {
        List<String> streams = new PacketMoves(plan, false).streams();
        if (plan.profile.hasSteppedClock() && !plan.profile.can(Actions.SET_COUNTER) && dice.oneIn(30)) {
            mix.always(1, () -> plan.add(streams.get(Math.min(1, streams.size() - 1))));
            return VERY_MANY;
        }
        mix.always(50, () -> streams.forEach(plan::add))
                .always(2, () -> plan.add(streams.get(0) + " " + ClauseParser.words(Damage.CHECK_END)))
                .add(1, time::brief);
        return (MANY + 15) * streams.size();
    }

    /** Each life goes much the same way, so that a flaw which needs some state shows again and again. */
    int powerCycles() {
        PacketMoves packets = new PacketMoves(plan, false);
        List<Runnable> habits = new ArrayList<>(List.of(packets::sound, packets::send, packets::send, time::any));
        if (plan.declared.routes()) {
            RequestMoves requests = new RequestMoves(plan);
            SearchMoves searches = new SearchMoves(plan, requests, time);
            habits.addAll(List.of(searches::plainlyAnswered, searches::answered, requests::discovery));
        }
        habits.removeIf(any -> dice.oneIn(2));
        if (plan.rotation > 0) {
            habits.add(time::aroundGrace);
        }
        mix.always(2, () -> {
            habits.forEach(Runnable::run);
            time.powerCycle();
            if (dice.oneIn(3)) {
                packets.sendWithOldKey();
            }
        });
        if (dice.oneIn(3)) {
            mix.always(1, time::factoryReset);
        }
        return (dice.oneIn(3) ? 18 : 10) * (3 * habits.size() / 2 + 2);
    }
}
