package dev.meshcert.doctor;

import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.agent.AgentDevice;
import dev.meshcert.device.agent.AgentDevice.Arrival;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.Protocol;
import java.util.List;

/** Sends the agent a request as long as the longest of a run, and measures what gets through if that does not. */
final class LongRequestCheck {
    static final String STEP = "long request";

    private static final int SHORT_REQUEST = 32;
    /** An agent that takes 802.15.4 frames gets longer messages in fragments. */
    private static final int REQUEST_WITH_FRAME = 2 * 127 + ">MC 65535 rx link=0 data= hold=1 *00000000\n".length();

    private static final long SEARCH_MILLIS = 400;

    private LongRequestCheck() {}

    /** Nothing, for a device in this process. */
    static List<CheckResult> of(Device device, Protocol protocol, Timeouts timeouts) {
        if (device instanceof ForwardingDevice wrapper) {
            return of(wrapper.inner(), protocol, timeouts);
        }
        if (!(device instanceof AgentDevice agent)) {
            return List.of();
        }
        boolean takesFrames = agent.greeting().controls().contains(Controls.FRAMES);
        return List.of(check(agent, takesFrames ? REQUEST_WITH_FRAME : LongestRequest.of(protocol), timeouts));
    }

    private static CheckResult check(AgentDevice agent, int longest, Timeouts timeouts) {
        Arrival arrival = agent.tryRequestOf(longest, timeouts.reply());
        if (arrival == Arrival.TAKEN) {
            return CheckResult.ok(STEP, "one of " + longest + " bytes arrives whole");
        }
        int fits = SHORT_REQUEST;
        int fails = longest;
        while (fails - fits > 1) {
            int middle = (fits + fails) / 2;
            Arrival tried = agent.tryRequestOf(middle, Math.min(SEARCH_MILLIS, timeouts.reply()));
            if (tried == arrival || tried == Arrival.LOST) {
                fails = middle;
            } else {
                fits = middle;
            }
        }
        String found = "a run sends up to " + longest + " bytes at once, but ";
        return arrival == Arrival.LOST
                ? CheckResult.fail(
                        STEP,
                        found + "only " + fits + " bytes arrive: the board's receive buffer is overrun. On a serial or"
                                + " TCP line, pace the writes with 'burst = " + fits / 2
                                + "' in [device], or a longer 'pause'; or use 'rtscts'.")
                : CheckResult.note(
                        STEP,
                        found + "the agent's request buffer takes " + fits
                                + ", so the scenarios with longer ones are not run");
    }
}
