package dev.meshcert.umesh.walk;

import dev.meshcert.bench.Session;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.MoveGenerator;
import dev.meshcert.protocol.Walk;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.steps.Declarations;
import dev.meshcert.umesh.steps.Peers;
import dev.meshcert.walk.MoveMix;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The kinds of walk. Each is a mix of the same moves, with weights that differ from walk to walk. */
public final class UmeshMoves implements MoveGenerator {
    private static final String CATCH_UP = "the device catches up";
    private static final String DEFAULTS = "factory default";

    /** A kind of walk has its device change its TID in one walk of so many, or with 0 in none. */
    private record Kind(int rotatesOneIn, boolean crowded, Mixer mixer) {}

    private interface Mixer {
        int fill(PacketWalks packets, RoutingWalks routing);
    }

    private static final Map<String, Kind> KINDS = new TreeMap<>(Map.ofEntries(
            Map.entry("packet", new Kind(3, true, (packets, routing) -> packets.packets())),
            Map.entry("rotation", new Kind(1, true, (packets, routing) -> packets.rotations())),
            Map.entry("option", new Kind(2, false, (packets, routing) -> packets.options())),
            Map.entry(DEFAULTS, new Kind(0, false, (packets, routing) -> packets.defaults())),
            Map.entry("forgery", new Kind(0, false, (packets, routing) -> packets.forgeries())),
            Map.entry("key", new Kind(0, false, (packets, routing) -> packets.keys())),
            Map.entry("counter", new Kind(0, false, (packets, routing) -> packets.counters())),
            Map.entry("power cycle", new Kind(3, true, (packets, routing) -> packets.powerCycles())),
            Map.entry("routing", new Kind(5, true, (packets, routing) -> routing.routing())),
            Map.entry("copy", new Kind(0, false, (packets, routing) -> routing.copies())),
            Map.entry("error", new Kind(0, false, (packets, routing) -> routing.errors())),
            Map.entry("table", new Kind(0, true, (packets, routing) -> routing.tables())),
            Map.entry("label", new Kind(0, false, (packets, routing) -> routing.labels())),
            Map.entry("search", new Kind(5, true, (packets, routing) -> routing.searches())),
            Map.entry("request id", new Kind(0, false, (packets, routing) -> routing.requestIds()))));

    private final Session session;
    private final Declarations declared;
    private final Peers peers;
    private final String kind;
    private @Nullable Drawn drawn;
    private boolean caughtUp;

    /** What the opening settles for the rest of the walk. */
    private record Drawn(WalkPlan plan, TimeMoves time, MoveMix<Runnable> mix, int length, int haste) {}

    public UmeshMoves(Session session, Declarations declared, Peers peers, Walk walk) {
        this.session = session;
        this.declared = declared;
        this.peers = peers;
        this.kind = walk.name();
    }

    public static List<Walk> walks() {
        return KINDS.keySet().stream()
                .map(name -> new Walk(name, UmeshMoves.class))
                .toList();
    }

    @Override
    public List<String> opening(Dice dice) {
        Kind known = Objects.requireNonNull(KINDS.get(kind));
        boolean rotates = known.rotatesOneIn() > 0 && dice.oneIn(known.rotatesOneIn());
        int crowd = !known.crowded() ? 2 : dice.oneIn(5) ? (int) dice.logUniform(7, 60) : 3 + dice.below(3);
        WalkPlan plan = new WalkPlan(dice, session, declared, peers, rotates, crowd);
        TimeMoves time = new TimeMoves(plan);
        MoveMix<Runnable> mix = new MoveMix<>(dice);
        int length = known.mixer().fill(new PacketWalks(plan, time, mix), new RoutingWalks(plan, time, mix));
        drawn = new Drawn(plan, time, mix, length, dice.pick(List.of(3, 8, 1000)));
        return List.of(kind.equals(DEFAULTS) ? "the device is running with its factory defaults" : plan.opening());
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
