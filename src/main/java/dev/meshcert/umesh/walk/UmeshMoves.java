package dev.meshcert.umesh.walk;

import dev.meshcert.bench.Session;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.MoveGenerator;
import dev.meshcert.protocol.Walk;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.steps.Declarations;
import dev.meshcert.umesh.steps.Peers;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of walk. Each is a mix of the same moves, with weights that differ from walk to walk. */
public final class UmeshMoves implements MoveGenerator {
    private static final String PACKET = "packet";
    private static final String ROTATION = "rotation";
    private static final String COUNTER = "counter";
    private static final String POWER_CYCLE = "power cycle";
    private static final String ROUTING = "routing";
    private static final String TABLE = "table";
    private static final String SEARCH = "search";
    private static final String LABEL = "label";
    private static final String REQUEST_ID = "request id";
    private static final String CATCH_UP = "the device catches up";

    /** More than one byte counts. */
    private static final int MANY = 260;

    /** Packets of four blocks, enough to run a 16-bit counter out. Only {@code explore} has the time. */
    private static final int VERY_MANY = 16_500;

    private final Session session;
    private final Declarations declared;
    private final Peers peers;
    private final String kind;
    private @Nullable Drawn drawn;
    private boolean caughtUp;

    /** What the opening settles for the rest of the walk. */
    private record Drawn(Plan plan, TimeMoves time, MoveMix<Runnable> mix, int length, int haste) {}

    public UmeshMoves(Session session, Declarations declared, Peers peers, Walk walk) {
        this.session = session;
        this.declared = declared;
        this.peers = peers;
        this.kind = walk.name();
    }

    public static List<Walk> walks() {
        return Stream.of(PACKET, ROTATION, COUNTER, POWER_CYCLE, ROUTING, TABLE, LABEL, SEARCH, REQUEST_ID)
                .map(name -> new Walk(name, UmeshMoves.class))
                .toList();
    }

    @Override
    public List<String> opening(Dice dice) {
        boolean rotates = switch (kind) {
            case ROTATION -> true;
            case PACKET, POWER_CYCLE -> dice.oneIn(3);
            case ROUTING, SEARCH -> dice.oneIn(5);
            default -> false;
        };
        int crowd = List.of(COUNTER, LABEL, REQUEST_ID).contains(kind)
                ? 2
                : dice.oneIn(5) ? (int) dice.logUniform(7, 60) : 3 + dice.below(3);
        Plan plan = new Plan(dice, session, declared, rotates, crowd);
        TimeMoves time = new TimeMoves(plan);
        MoveMix<Runnable> mix = new MoveMix<>(dice);
        int length = switch (kind) {
            case PACKET -> packets(plan, time, mix);
            case ROTATION -> rotations(plan, time, mix);
            case COUNTER -> counters(plan, time, mix);
            case POWER_CYCLE -> powerCycles(plan, time, mix);
            case ROUTING -> routing(plan, time, mix);
            case TABLE -> tables(plan, time, mix);
            case LABEL -> labels(plan, mix);
            case REQUEST_ID -> requestIds(plan, time, mix);
            default -> searches(plan, time, mix);
        };
        drawn = new Drawn(plan, time, mix, length, dice.pick(List.of(3, 8, 1000)));
        return List.of(plan.opening());
    }

    private static int packets(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        PacketMoves packets = new PacketMoves(plan, true);
        mix.always(20, packets::sound)
                .add(20, packets::send)
                .add(14, packets::forged)
                .add(8, packets::forAnotherNode)
                .add(4, packets::odd)
                .add(4, packets::malformed)
                .add(1, packets::replayed)
                .add(2, packets::disturbKeys)
                .add(2, time::brief)
                .add(1, time::any)
                .add(1, () -> {
                    time.powerCycle();
                    packets.sendWithOldKey();
                });
        if (plan.rotation > 0) {
            mix.always(10, packets::forFormerTid).always(10, () -> {
                time.aroundGrace();
                plan.later(packets::forFormerTid);
            });
        }
        return (int) plan.dice.logUniform(40, 250);
    }

    private static int rotations(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        PacketMoves packets = new PacketMoves(plan, false);
        mix.always(4, () -> {
                    time.aroundGrace();
                    plan.later(packets::forFormerTid);
                })
                .always(1, packets::sound)
                .add(1, packets::send)
                .add(1, packets::forFormerTid);
        return plan.dice.oneIn(8) ? 120 : 24;
    }

    private static int counters(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        PacketMoves packets = new PacketMoves(plan, false);
        String out = packets.repeatable(true);
        String in = packets.repeatable(false);
        if (plan.profile.hasSteppedClock() && plan.dice.oneIn(30)) {
            mix.always(1, () -> plan.add(out));
            return VERY_MANY;
        }
        Iterator<String> both =
                Stream.iterate(out, last -> last.equals(out) ? in : out).iterator();
        mix.always(200, () -> plan.add(both.next())).add(2, packets::forged).add(1, time::any);
        return 2 * MANY + 40;
    }

    /** Each life goes much the same way, so that a flaw which needs some state shows again and again. */
    private int powerCycles(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        PacketMoves packets = new PacketMoves(plan, false);
        List<Runnable> habits = new ArrayList<>(List.of(packets::sound, packets::send, packets::send, time::any));
        if (declared.routes()) {
            RequestMoves requests = new RequestMoves(plan, peers);
            SearchMoves searches = new SearchMoves(plan, requests, time);
            habits.addAll(List.of(searches::answered, searches::answered, requests::discovery));
        }
        if (plan.rotation > 0) {
            habits.add(time::aroundGrace);
        }
        habits.removeIf(any -> plan.dice.oneIn(3));
        mix.always(1, () -> {
            habits.forEach(Runnable::run);
            time.powerCycle();
            if (plan.dice.oneIn(3)) {
                packets.sendWithOldKey();
            }
        });
        return (plan.dice.oneIn(3) ? 18 : 8) * (2 * habits.size() + 2);
    }

    private int routing(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        RequestMoves requests = new RequestMoves(plan, peers);
        RouteMoves routes = new RouteMoves(plan, requests);
        SearchMoves searches = new SearchMoves(plan, requests, time);
        boolean tidy = !plan.dice.oneIn(4);
        UnaryOperator<Runnable> roomy = draw -> () -> {
            if (tidy) {
                time.makeRoom();
            }
            plan.later(draw);
        };
        mix.always(8, roomy.apply(requests::discovery))
                .always(2, time::untilTablesAreFree)
                .always(4, roomy.apply(requests::request))
                .add(5, roomy.apply(() -> overlap(plan, requests, routes, searches)))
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
        if (declared.hasAgent()) {
            PacketMoves packets = new PacketMoves(plan, false);
            mix.add(2, packets::send).add(1, packets::sound).add(1, searches::answered);
            if (plan.dice.oneIn(6)) {
                mix.always(1, packets::disturbKeys);
            }
        }
        if (plan.rotation > 0) {
            mix.always(5, time::aroundGrace);
        }
        return (int) plan.dice.logUniform(30, 200);
    }

    /** Two exchanges are open at once, which every device has room for, and end in either order. */
    private static void overlap(Plan plan, RequestMoves requests, RouteMoves routes, SearchMoves searches) {
        Supplier<Runnable> begin = () -> switch (plan.dice.below(4)) {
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
        Collections.rotate(ends, plan.dice.below(2));
        ends.forEach(Runnable::run);
    }

    /** Each way of filling a table is followed by discoveries that must go as on a fresh device. */
    private int tables(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        RequestMoves requests = new RequestMoves(plan, peers);
        RouteMoves routes = new RouteMoves(plan, requests);
        Dice dice = plan.dice;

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
        return (int) dice.logUniform(120, 400);
    }

    private int labels(Plan plan, MoveMix<Runnable> mix) {
        RouteMoves routes = new RouteMoves(plan, new RequestMoves(plan, peers));
        mix.always(1, () -> routes.churn(MANY));
        return 7 * MANY / 2;
    }

    private int requestIds(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        mix.always(1, new SearchMoves(plan, new RequestMoves(plan, peers), time)::plainlyAnswered);
        return 2 * MANY + 40;
    }

    private int searches(Plan plan, TimeMoves time, MoveMix<Runnable> mix) {
        RequestMoves requests = new RequestMoves(plan, peers);
        SearchMoves searches = new SearchMoves(plan, requests, time);

        mix.always(6, () -> {
                    time.makeRoom();
                    plan.later(searches::answered);
                })
                .always(2, time::untilTablesAreFree)
                .add(4, searches::search)
                .add(4, () -> {
                    time.makeRoom();
                    plan.later(searches::answeredLate);
                })
                .add(3, () -> {
                    time.makeRoom();
                    plan.later(searches::unanswered);
                })
                .add(4, searches::reply)
                .add(3, searches::floodBack)
                .add(2, searches::sameQuest)
                .add(1, requests::discovery)
                .add(1, new RouteMoves(plan, requests)::breakLink)
                .add(2, time::brief)
                .add(1, time::any)
                .add(1, time::powerCycle);
        return (int) plan.dice.logUniform(15, 80);
    }

    @Override
    public int length(Dice dice) {
        return Objects.requireNonNull(drawn).length();
    }

    /** The device mostly gets the time that it needs. At times the next move overlaps, but never floods it. */
    @Override
    public String next(Dice dice) {
        Drawn walk = Objects.requireNonNull(drawn);
        UmeshModel model = walk.plan().model;
        walk.time().observe();
        boolean owes = model.lastDeadline() >= session.now();
        caughtUp = !caughtUp
                && (model.isBusy() || (owes && !dice.oneIn(walk.haste())) || (model.backlog() > 0 && dice.oneIn(2)));
        return caughtUp ? CATCH_UP : walk.plan().next(() -> walk.mix().draw().run());
    }
}
