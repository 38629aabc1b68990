package dev.meshcert.umesh.faults;

import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.UmeshFirmware;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.function.Function;

/** A sound stack whose every input and output goes through a {@link Tap}. */
final class TappedStack implements Stack {
    private final Timers timers;
    private final Tap tap;
    private final Stack inner;

    TappedStack(UmeshFirmware firmware, Platform platform, Fields configuration, Function<Tap.Wiring, Tap> tapping) {
        this.timers = new Timers(platform);
        this.inner = firmware.boot(new TappedPlatform(platform), configuration);
        PacketCodec codec = Terms.packetCodec(firmware.settings());
        this.tap = tapping.apply(new Tap.Wiring(platform, inner, timers, firmware.design(), codec));
    }

    private final class TappedPlatform extends ForwardingPlatform {
        TappedPlatform(Platform platform) {
            super(platform);
        }

        @Override
        public void transmit(Frame frame) {
            tap.sent(frame.data());
        }

        @Override
        public void report(String event, Fields fields) {
            if (event.equals(Events.TID)) {
                tap.tids.add(Formats.tid(fields, Field.TID));
            }
            tap.reported(event, fields);
        }
    }

    @Override
    public void start() {
        inner.start();
        tap.started();
    }

    @Override
    public void link(Input.Link change) {
        inner.link(change);
    }

    @Override
    public void receive(Frame frame) {
        tap.received(frame.data());
    }

    @Override
    public void act(Input.Action action) {
        tap.acted(action.name(), action.fields());
    }

    @Override
    public long nextDeadline() {
        return Math.min(Math.max(inner.nextDeadline(), tap.asleepUntil), timers.nextDeadline());
    }

    @Override
    public void runTimers() {
        inner.runTimers();
        timers.runDue();
    }
}
