package dev.meshcert.protocol;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import java.util.List;
import java.util.function.Function;

/**
 * How unchanged firmware of one protocol is reached.
 *
 * @param required the values and keys without which the suite cannot talk to it
 * @param configuration what starts the reference as the bare device that a profile describes
 * @param firstContact a requirement that a bare device quickly shows, so that it serves to check the wiring
 */
public record BareSetup(
        Carrier carrier, List<Term> required, Function<Profile, Fields> configuration, String firstContact) {

    /** What carries the protocol's frames. */
    public sealed interface Carrier {}

    /** Numbered links to one neighbour each. */
    public record Links() implements Carrier {}

    /** One shared medium, whose frames begin with the number of bytes that follow. */
    public record Radio() implements Carrier {}

    /**
     * UDP over IPv6, on one link.
     *
     * @param groups the multicast groups that the protocol uses
     * @param addressValue the name of the value that declares the device's link-local address
     */
    public record Ipv6(int port, List<Ipv6Address> groups, String addressValue) implements Carrier {}
}
