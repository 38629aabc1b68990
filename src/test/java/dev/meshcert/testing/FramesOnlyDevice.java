package dev.meshcert.testing;

import dev.meshcert.device.Device;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import java.util.List;
import java.util.Set;

/** A running device as a bare rig meets it: frames pass, and nothing else does. */
public final class FramesOnlyDevice extends ForwardingDevice {
    public FramesOnlyDevice(Device started) {
        super(started);
    }

    @Override
    public Greeting greeting() {
        return super.greeting().withControls(Set.of());
    }

    @Override
    public void apply(Input input) {
        if (input instanceof Input.Receive) {
            super.apply(input);
        }
    }

    @Override
    public List<Output> drain() {
        return super.drain().stream()
                .filter(Output.Transmission.class::isInstance)
                .toList();
    }
}
