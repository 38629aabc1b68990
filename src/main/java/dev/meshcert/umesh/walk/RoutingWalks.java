package dev.meshcert.umesh.walk;

import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/** The mixes of the walks on uORP. Each method fills the mix, and gives the walk's length. */
final class RoutingWalks {
    private final WalkPlan plan;
    private final Dice dice;
    private final TimeMoves time;
    private final MoveMix<Runnable> mix;
    private final RequestMoves requests;
    private final RouteMoves routes;
    private final SearchMoves searches;

    RoutingWalks(WalkPlan plan, TimeMoves time, MoveMix<Runnable> mix) {
        this.plan = plan;
        this.dice = plan.dice;
        this.time = time;
        this.mix = mix;
        this.requests = new RequestMoves(plan);
        this.routes = new RouteMoves(plan, requests);
        this.searches = new SearchMoves(plan, requests, time);
    }

    private Runnable withRoom(Runnable draw) {
        return () -> {
            time.makeRoom();
            plan.later(draw);
        };
    }

    int copies() {
        mix.always(8, withRoom(() -> requests.copies(requests.draws().aroundThreshold())))
                .always(3, withRoom(() -> requests.copies(requests.draws().acrossEdges())))
                .always(5, withRoom(requests::unusualRequest))
                .always(1, () -> {
                    time.untilTablesAreFree();
                    plan.later(withRoom(requests::replyBetweenCopies));
                });
        return 70;
    }

    int errors() {
        mix.always(1, withRoom(routes::errorOnNewRoute));
        return 38;
    }

    int routing() {
        UnaryOperator<Runnable> roomy = dice.oneIn(4) ? draw -> draw : this::withRoom;
        mix.always(8, roomy.apply(requests::discovery))
                .always(2, time::untilTablesAreFree)
                .always(4, roomy.apply(requests::request))
                .add(5, roomy.apply(this::overlap))
                .add(14, requests::copy)
                .add(4, requests::reply)
                .add(4, requests::oddRequest)
                .add(4, requests::oddReply)
                .add(4, roomy.apply(routes::routeToDevice))
                .add(1, roomy.apply(requests::improvingCopies))
                .add(5, routes::data)
                .add(3, routes::strayData)
                .add(3, routes::breakLink)
                .add(2, routes::error)
                .add(1, requests::rateAny)
                .add(2, time::brief)
                .add(1, time::any)
                .add(1, time::powerCycle);
        if (plan.declared.hasAgent()) {
            PacketMoves packets = new PacketMoves(plan, false);
            mix.add(2, packets::send).add(1, packets::sound).add(1, searches::answered);
            if (dice.oneIn(6)) {
                mix.always(1, packets::disturbKeys);
            }
        }
        if (plan.rotation > 0) {
            mix.always(5, time::aroundGrace);
        }
        return (int) dice.logUniform(30, 150);
    }

    /** Two exchanges are open at once, which every device has room for, and end in either order. */
    private void overlap() {
        Supplier<Runnable> begin = () -> switch (dice.below(4)) {
            case 0 -> {
                searches.search();
                yield searches::reply;
            }
            case 1 -> {
                Optional<RequestMoves.Flood> asked = requests.requestForDevice();
                yield () -> asked.ifPresent(flood -> routes.data(flood.id()));
            }
            default -> {
                RequestMoves.Flood flood = requests.request();
                yield () -> requests.finish(flood);
            }
        };
        List<Runnable> ends = new ArrayList<>(List.of(begin.get(), begin.get()));
        Collections.rotate(ends, dice.below(2));
        ends.forEach(Runnable::run);
    }

    /** Each way of filling a table is followed by discoveries that must go as on a fresh device. */
    int tables() {

        MoveMix<Runnable> fills = new MoveMix<Runnable>(dice)
                .always(3, requests::fillTable)
                .add(4, routes::manyRoutes)
                .add(2, () -> routes.churn((int) dice.logUniform(4, 40)))
                .add(2, () -> LongStream.range(0, dice.logUniform(3, 24)).forEach(any -> requests.requestForDevice()));
        MoveMix<Runnable> pauses = new MoveMix<Runnable>(dice)
                .always(3, () -> {})
                .always(3, time::any)
                .add(1, () -> {
                    for (int step = 0; step < 4; step++) {
                        plan.later(time::veryLong);
                    }
                });
        mix.always(1, () -> {
            fills.draw().run();
            pauses.draw().run();
            for (int round = 0; round < 2; round++) {
                plan.later(requests::discovery);
                plan.later(routes::data);
                plan.later(dice.oneIn(2) ? routes::routeToDevice : requests::reply);
            }
        });
        return (int) dice.logUniform(100, 300);
    }

    int labels() {

        mix.always(1, () -> routes.churn(PacketWalks.MANY));
        return 7 * PacketWalks.MANY / 2;
    }

    int requestIds() {
        mix.always(1, searches::plainlyAnswered);
        return 2 * PacketWalks.MANY + 20;
    }

    int searches() {

        mix.always(6, withRoom(searches::answered))
                .always(2, time::untilTablesAreFree)
                .always(2, withRoom(searches::floodedBack))
                .always(1, withRoom(searches::repeated))
                .add(4, searches::search)
                .always(4, withRoom(searches::answeredLate))
                .add(3, withRoom(searches::unanswered))
                .add(4, searches::reply)
                .add(3, searches::floodBack)
                .add(2, searches::sameQuest)
                .add(1, requests::discovery)
                .add(1, routes::breakLink)
                .add(2, time::brief)
                .add(1, time::any)
                .add(1, time::powerCycle);
        return (int) dice.logUniform(15, 80);
    }
}
