package dev.meshcert.rig.bare.ipv6;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.rig.bare.Medium;
import dev.meshcert.rig.bare.Wiring;
import dev.meshcert.text.UsageException;
import java.util.List;
import java.util.Optional;

/**
 * A network interface on whose link the device is.
 *
 * @param device its link-local address
 */
public record Ipv6Link(String interfaceName, Ipv6Address device, int port, List<Ipv6Address> groups) implements Wiring {
    @Override
    public Medium suiteEnd(long patience) {
        requireLinux();
        return new Ipv6Medium(this, false);
    }

    @Override
    public Medium deviceEnd(Optional<String> place) {
        requireLinux();
        return new Ipv6Medium(new Ipv6Link(place.orElse(interfaceName), device, port, groups), true);
    }

    private static void requireLinux() {
        if (!System.getProperty("os.name", "").equals("Linux")) {
            throw new UsageException("a bare rig over IPv6 needs Linux");
        }
    }

    @Override
    public List<RigCheck> checks() {
        return List.of(new RigCheck("interface", () -> {
            suiteEnd(0).close();
            return "the suite can add addresses to " + interfaceName + " and use UDP port " + port;
        }));
    }

    @Override
    public String advice() {
        return "Check that 'ping " + device + "%" + interfaceName + "' is answered, and that the key, the port and the"
                + " security values are the device's.";
    }
}
