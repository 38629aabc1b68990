package dev.meshcert.umesh.walk;

import dev.meshcert.protocol.Dice;
import dev.meshcert.steps.ClauseParser;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.steps.DeliveryForm;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The life of routes: data on them, and the errors and broken links that end them. */
final class RouteMoves {
    private final WalkPlan plan;
    private final Dice dice;
    private final RequestMoves requests;
    private final Deck<Supplier<String>> errorClauses;

    RouteMoves(WalkPlan plan, RequestMoves requests) {
        this.plan = plan;
        this.dice = plan.dice;
        this.requests = requests;
        this.errorClauses = new Deck<>(
                dice,
                List.of(
                        () -> "",
                        () -> ", label " + requests.label(),
                        requests::mishap,
                        () -> " " + ClauseParser.words(DeliveryForm.TO_ANOTHER),
                        () -> " and its reserved bits set",
                        () -> " and its extension bits set",
                        () -> " and a further parameter that is cut short"));
    }

    private Optional<RequestMoves.Path> path() {
        List<RequestMoves.Path> paths = requests.paths();
        return paths.isEmpty()
                ? Optional.empty()
                : Optional.of(dice.oneIn(2) ? requests.recent(paths) : dice.pick(paths));
    }

    void data(long id) {
        plan.addIf(Actions.LABELLED_DATA, "data arrives on the route of request " + id);
    }

    void data() {
        path().ifPresent(path -> data(path.id()));
    }

    void strayData() {
        Optional<RequestMoves.Path> path = path().filter(any -> dice.oneIn(2));
        plan.addIf(
                Actions.LABELLED_DATA,
                path.isPresent()
                        ? "data arrives on the route of request " + path.get().id() + ", with bit "
                                + dice.below(Integer.SIZE) + " of its label flipped"
                        : "data with label " + requests.label() + " arrives from " + plan.peer());
    }

    private void lose(String peer) {
        plan.addIf(Actions.NEIGHBOUR_LOST, "the link to " + peer + " breaks");
    }

    void breakLink() {
        Optional<RequestMoves.Path> path = path().filter(any -> !dice.oneIn(4));
        path.filter(any -> dice.oneIn(2)).ifPresent(each -> data(each.id()));
        lose(path.map(RequestMoves.Path::nextHop).orElseGet(plan::peer));
        path.filter(any -> dice.oneIn(2)).ifPresent(each -> data(each.id()));
    }

    /** Mostly from the next hop and for its label. */
    void error() {
        path().ifPresent(path -> error(path, dice.oneIn(5) ? plan.peer() : path.nextHop()));
    }

    private void error(RequestMoves.Path path, String sender) {
        plan.add(sender + " sends a route error of type " + dice.below(dice.oneIn(8) ? 8 : 2) + " with label "
                + path.label() + errorClauses.draw().get());
        data(path.id());
    }

    /** A new route, which surely lives when its next hop reports an error. */
    void errorOnNewRoute() {
        route(plan.peer(), RequestMoves.FAR_PEER);
        error(requests.paths().get(requests.paths().size() - 1), RequestMoves.FAR_PEER);
    }

    private long route(String previousHop, String nextHop) {
        RequestMoves.Flood flood = requests.plainRequest(previousHop);
        requests.reply(flood, nextHop, "");
        return flood.id();
    }

    /** Many routes cross one link, and a few another. Each shows that it lives, and then the first link breaks. */
    void manyRoutes() {
        String nextHop = plan.peer();
        String usual = plan.peerOtherThan(nextHop);
        boolean onePreviousHop = dice.oneIn(2);
        List<Long> ids = new ArrayList<>();
        for (long left = dice.logUniform(2, 70); left > 0; left--) {
            String previousHop = onePreviousHop ? usual : plan.peerOtherThan(nextHop);
            ids.add(route(previousHop, dice.oneIn(6) ? plan.peerOtherThan(previousHop) : nextHop));
        }
        if (dice.oneIn(2)) {
            ids.add(route(usual, RequestMoves.FAR_PEER));
        }
        ids.forEach(this::data);
        lose(nextHop);
        dice.several(3, () -> dice.pick(ids)).forEach(this::data);
    }

    /** One route stays while many come and go, so that labels and entries are used again. */
    void churn(int routes) {
        String previousHop = plan.peer();
        String lasting = plan.peerOtherThan(previousHop);
        String fickle = RequestMoves.FAR_PEER;
        long first = route(previousHop, lasting);
        for (int left = routes; left > 0; left--) {
            long id = route(previousHop, fickle);
            if (dice.oneIn(8)) {
                data(dice.oneIn(2) ? id : first);
            }
            lose(fickle);
        }
        data(first);
    }

    /** The device answers for itself, and the label is tried. */
    void routeToDevice() {
        requests.requestForDevice().ifPresent(flood -> {
            for (int copies = dice.below(3); copies > 0; copies--) {
                requests.copy(flood, "");
            }
            data(flood.id());
        });
    }
}
