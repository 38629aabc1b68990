package dev.meshcert.umesh.walk;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Dice;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.walk.Waits;
import java.util.ArrayList;
import java.util.List;

/** The device's own searches, and what the peers make of them. */
final class SearchMoves {
    /** More would have their retries crowd a slow device's queue. */
    private static final int MOST_OPEN = 3;

    private final WalkPlan plan;
    private final Dice dice;
    private final RequestMoves requests;
    private final TimeMoves time;
    private final List<Bytes> sought = new ArrayList<>();

    SearchMoves(WalkPlan plan, RequestMoves requests, TimeMoves time) {
        this.plan = plan;
        this.dice = plan.dice;
        this.requests = requests;
        this.time = time;
    }

    void search() {
        if (!plan.profile.can(Actions.DISCOVER)) {
            return;
        }
        if (plan.model.openSearches() >= MOST_OPEN) {
            time.untilSearchEnds();
            return;
        }
        Bytes address = switch (sought.isEmpty() ? -1 : dice.below(10)) {
            case 0 -> requests.recent(sought);
            case 1 -> nearly(requests.recent(sought));
            default -> WalkPlan.address(dice);
        };
        String wish = dice.oneIn(3) ? "" : requests.draws().wish();
        sought.add(address);
        plan.add("the device is asked to find the address " + address + (wish.isEmpty() ? "" : " with " + wish));
    }

    private Bytes nearly(Bytes address) {
        return address.flip(address.length() - 1, 1);
    }

    void reply() {
        if (!sought.isEmpty()) {
            reply(requests.recent(sought), dice.oneIn(8) ? requests.mishap() : "");
        }
    }

    private void reply(Bytes address, String clauses) {
        plan.add(plan.peer() + " sends a reply to the search for " + address + " with label " + requests.label()
                + requests.properties() + clauses);
    }

    void floodBack() {
        if (!sought.isEmpty()) {
            floodBack(requests.recent(sought));
        }
    }

    private void floodBack(Bytes address) {
        plan.add(plan.peer() + " floods the search for " + address + " back after " + (1 + dice.below(3)) + " hops");
    }

    /** Another node seeks what the device has sought, and may have found. */
    void sameQuest() {
        if (!sought.isEmpty()) {
            requests.requestFor(requests.recent(sought));
        }
    }

    void answered() {
        int before = sought.size();
        search();
        if (sought.size() > before) {
            reply(sought.get(before), "");
        }
    }

    /** A new address and a prompt reply, so that hundreds fit into a short time. */
    void plainlyAnswered() {
        reply(seekPlainly(), "");
    }

    /** The reply comes during some later attempt. */
    void answeredLate() {
        search();
        plan.add(Waits.draw(dice, plan.profile, plan.profile.timer(Terms.DISCOVERY), List.of()) + " ms pass");
        if (dice.oneIn(3)) {
            floodBack();
        }
        reply();
    }

    /** A neighbour returns the request at once, as each of them does in a real mesh. */
    void floodedBack() {
        Bytes address = seekPlainly();
        floodBack(address);
        reply(address, "");
    }

    /** Nobody answers, so the application asks again. */
    void repeated() {
        Bytes address = seekPlainly();
        time.untilSearchEnds();
        plan.add("the device is asked to find the address " + address);
        time.untilSearchEnds();
    }

    private Bytes seekPlainly() {
        Bytes address = dice.bytes(4);
        plan.add("the device is asked to find the address " + address);
        return address;
    }

    void unanswered() {
        search();
        time.untilSearchEnds();
    }
}
