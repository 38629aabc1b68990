package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.model.RecentMap;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One link since it came up, and what the device may know of the node at its other end. */
final class Neighbour {
    private static final int MAX_ALIASES = 64;

    /**
     * A message that came over the link and was not one to drop.
     *
     * @param certain whether every lawful device acts on it
     */
    record Arrival(Message message, long time, boolean certain) {}

    /** A message that the device had to drop, and the rule that says so. */
    record Dropped(Message message, long time, String rule) {}

    final int link;
    final boolean gateway;
    final long raisedAt;
    boolean up = true;

    /** When the link, or what is known of its far end, last changed. */
    long changedAt;

    /** The last address that the neighbour gave. */
    Address address = UNSPECIFIED;

    /** The one that it had given when the device joined, and so the one by which it is to be greeted. */
    Address addressAtJoin = UNSPECIFIED;

    /** Every lawful device knows the neighbour by {@link #address}. */
    boolean known;

    /** It has asked for an address, and has shown none since. */
    boolean asking;

    /** It has said GOODBYE. The draft does not say what opens the link again. */
    boolean departed;

    /** A gateway's handshake is complete (section 2.6). */
    boolean open;

    /** A GOODBYE has closed a gateway, and no HELLO has come since. */
    boolean closed;

    /** The device has sent something on it, and so has noticed it. */
    boolean noticed;

    /** The device may not be serving it: it has more links than it declares, or may have cut an offender off. */
    boolean suspect;

    long suspectSince = Clock.LONG_AGO;

    /** It has asked for an address at some time. */
    boolean hasAsked;

    /** When the device last named it in a HELLO from a temporary address, unless it has asked it for another since. */
    long greetedFromTemporaryAt = Clock.LONG_AGO;

    @Nullable
    Dropped dropped;

    private final Map<Address, Boolean> aliases = new RecentMap<>(MAX_ALIASES);
    private final Map<MessageType, Arrival> arrivals = new EnumMap<>(MessageType.class);

    Neighbour(int link, boolean gateway, long raisedAt) {
        this.link = link;
        this.gateway = gateway;
        this.raisedAt = raisedAt;
        this.changedAt = raisedAt;
    }

    /** Notes an address by which the device may know the neighbour. */
    void mayBeCalled(Address name) {
        aliases.put(name, true);
    }

    boolean isAlias(Address name) {
        return aliases.containsKey(name) || aliases.size() == MAX_ALIASES;
    }

    boolean hasAlias() {
        return !aliases.isEmpty();
    }

    void inheritAliases(Neighbour former) {
        aliases.putAll(former.aliases);
    }

    void note(Arrival arrival) {
        arrivals.put(arrival.message().type(), arrival);
    }

    @Nullable
    Arrival last(MessageType type) {
        return arrivals.get(type);
    }

    long lastTime(MessageType type) {
        Arrival arrival = last(type);
        return arrival == null ? Clock.LONG_AGO : arrival.time();
    }

    /** Every lawful device takes what comes over it, as far as the link itself goes. */
    boolean isServed(Clock clock) {
        return up && !suspect && !departed && (noticed || clock.isSettled(raisedAt));
    }

    /** Every lawful device that has an address carries data over it. */
    boolean carriesTraffic(Clock clock) {
        return isServed(clock) && known && (gateway ? open : address.isAssignable());
    }

    @Override
    public String toString() {
        return "link " + link;
    }
}
