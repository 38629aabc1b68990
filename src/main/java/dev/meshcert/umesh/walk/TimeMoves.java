package dev.meshcert.umesh.walk;

import dev.meshcert.device.Controls;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Dice;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.walk.Waits;
import java.util.List;
import java.util.stream.Stream;

/** Waits and power cycles. */
final class TimeMoves {
    /** A wait may be so many times the longest silence so far, since each packet in it costs a request. */
    private static final int SILENCES = 40;

    private static final long TWO_BYTES = 1L << 16;

    private final WalkPlan plan;
    private final Dice dice;
    private final long reaction;
    private final long cleanUp;
    private long silence;

    TimeMoves(WalkPlan plan) {
        this.plan = plan;
        this.dice = plan.dice;
        this.reaction = plan.declared.reaction();
        this.cleanUp = 2 * plan.profile.timer(Terms.DISCOVERY) + 2 * reaction;
    }

    /** Called before each move. */
    void observe() {
        List<Output> outputs = plan.session.outputs();
        if (!outputs.isEmpty()) {
            silence = Math.max(
                    silence,
                    plan.session.now() - outputs.get(outputs.size() - 1).time());
        }
    }

    private long longest() {
        return plan.rotation > 0 ? 4 * plan.rotation : Math.max(cleanUp, SILENCES * silence);
    }

    private void pass(long millis) {
        boolean affordable = plan.profile.hasSteppedClock()
                ? millis <= longest() || (plan.rotation == 0 && millis < 2 * TWO_BYTES && dice.oneIn(8))
                : millis <= Math.max(2 * reaction, plan.rotation);
        plan.add((affordable ? Math.max(1, millis) : Waits.draw(dice, plan.profile, reaction, List.of())) + " ms pass");
    }

    void brief() {
        pass(Waits.draw(dice, plan.profile, 2 * reaction, List.of(reaction)));
    }

    /** Any length, or one after which a table is empty again, or a count of milliseconds has just wrapped. */
    void any() {
        switch (dice.below(4)) {
            case 0 -> pass(Waits.pastWrap(dice, 16, cleanUp));
            case 1 -> pass(Waits.draw(dice, plan.profile, Math.min(longest(), 4 * TWO_BYTES), List.of(18 * reaction)));
            default -> untilTablesAreFree();
        }
    }

    void untilTablesAreFree() {
        pass(cleanUp);
    }

    /** Makes room if the device may have none, since a full table is an excuse for any drop. */
    void makeRoom() {
        if (!plan.model.hasRoomForRoute() && plan.profile.can(Controls.REBOOT)) {
            powerCycle();
        } else if (!plan.model.hasRoomForRequest()) {
            untilTablesAreFree();
        }
    }

    void untilSearchEnds() {
        pass(plan.profile.timer(Terms.DISCOVERY) + 3 * reaction);
    }

    /** Goes by steps to where a signed 32-bit count wraps, for as long as the device stays quiet. */
    void veryLong() {
        long wrap = Waits.pastWrap(dice, 31, cleanUp);
        pass(wrap <= longest() ? wrap : longest());
    }

    /** To just before or after the end of the grace, to where a 16-bit age has wrapped, or to the next TID. */
    void aroundGrace() {
        long margin = UmeshModel.graceMargin(plan.profile, plan.grace);
        long age = plan.session.now() - plan.model.lastDraw();
        List<Long> ahead = Stream.of(
                        plan.grace - margin,
                        plan.grace + margin,
                        TWO_BYTES + dice.below((int) Math.min(plan.grace, TWO_BYTES) + 1))
                .filter(target -> target > age
                        && target < plan.rotation
                        && plan.model.tids().size() > 1)
                .toList();
        pass(
                plan.rotation == 0
                        ? reaction
                        : (ahead.isEmpty() ? plan.rotation : dice.oneIn(3) ? dice.pick(ahead) : ahead.get(0)) - age);
    }

    void factoryReset() {
        plan.addIf(Controls.RESET, "the device is reset to its factory state, and started as before");
    }

    void powerCycle() {
        plan.addIf(Controls.REBOOT, "the device is power-cycled");
    }
}
