package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A neighbour of the device that the suite plays, on a link of its own. */
public final class Peer {
    static final long PLENTY = 1L << 20;

    final String name;
    final int link;
    Fields linkOptions;
    /** Every address that it has had. */
    final Set<Address> aliases = new HashSet<>();

    /** What it advertises when the device asks. */
    List<Pool> offer = List.of();
    /** What it has assigned to the device, and not revoked. */
    AddressSet gave = AddressSet.EMPTY;
    /** What the device has reserved for it. */
    AddressSet offered = AddressSet.EMPTY;
    /** What the device has assigned to it. */
    AddressSet assigned = AddressSet.EMPTY;

    long capacity = PLENTY;
    boolean silent;
    /** It does not confirm an acceptance by itself. */
    boolean withholds;
    /** The device has accepted its offer, and has not asked again since. */
    boolean chosen;
    /** It has said GOODBYE, or its link is down. */
    boolean gone;

    boolean down;

    /** What it has offered by ZAL/DE, and assigns if the device accepts. */
    List<Pool> sharing = List.of();

    long askedAt;
    long advertisedAt;
    private Address address = Address.UNSPECIFIED;

    Peer(String name, int link, Fields linkOptions) {
        this.name = name;
        this.link = link;
        this.linkOptions = linkOptions;
    }

    /** The same in every scenario, so that a device that cannot be reset knows it, and outside every pool in them. */
    static Address usualAddress(int link) {
        return new Address(0xe1a2_b3c4_d5e6_f708L + link * 0x0110_0000_0000_0011L);
    }

    public int link() {
        return link;
    }

    public boolean isPresent() {
        return !gone;
    }

    public boolean isLinkDown() {
        return down;
    }

    public boolean isGateway() {
        return linkOptions.flag(Agent.GATEWAY);
    }

    public boolean isSilent() {
        return silent;
    }

    public boolean isChosen() {
        return chosen && hasOffer();
    }

    public boolean hasOffer() {
        return !offer.isEmpty();
    }

    public List<Pool> offer() {
        return offer;
    }

    public Address address() {
        return address;
    }

    void takeAddress(Address next) {
        address = next;
        aliases.add(next);
    }

    public boolean hasAddress() {
        return address.isValid();
    }

    void leave() {
        gone = true;
        sharing = List.of();
        offer = List.of();
        gave = AddressSet.EMPTY;
        offered = AddressSet.EMPTY;
        assigned = AddressSet.EMPTY;
    }

    @Override
    public String toString() {
        return '"' + name + '"';
    }
}
