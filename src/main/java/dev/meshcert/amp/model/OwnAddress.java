package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.model.RecentMap;
import org.jspecify.annotations.Nullable;

/** The address that the device has, and those that it had. */
final class OwnAddress {
    /** When an address was lost, and the rule that a later use of it breaks. */
    record Loss(long time, String rule) {}

    private final Clock clock;
    private final RecentMap<Address, Loss> former = new RecentMap<>(64);
    private Address value = UNSPECIFIED;
    private long changedAt = Clock.LONG_AGO;
    private boolean doubtful;
    private boolean atRisk;
    private boolean shown;
    private long questionedAt = Clock.LONG_AGO;

    OwnAddress(Clock clock) {
        this.clock = clock;
    }

    /** The assigned address, or {@code ::}. A temporary one is the device's own affair. */
    Address value() {
        return value;
    }

    long changedAt() {
        return changedAt;
    }

    boolean isNone() {
        return value.isUnspecified();
    }

    /** Every lawful device has {@link #value()} once it has dealt with the inputs so far. */
    boolean isCertain() {
        return !isNone() && !doubtful;
    }

    /** It is certain, and has been for so long that no output can stem from the time before. */
    boolean isSettled() {
        return isCertain() && clock.isSettled(changedAt);
    }

    /** Other pools were revoked, and a simple node may have given up this address with them. That is no MUST. */
    boolean isAtRisk() {
        return atRisk;
    }

    /** The id for acting as a node without an address. One that has never written from it has not taken it at all. */
    String unlessNeverTaken(String rule) {
        return shown || atRisk ? rule : "AMP-2.3.3-8";
    }

    boolean isQuestionSettled() {
        return clock.isSettled(questionedAt);
    }

    void take(Address address, boolean certain) {
        value = address;
        changedAt = clock.now;
        questionedAt = clock.now;
        doubtful = !certain;
        shown = false;
        atRisk = false;
        former.remove(address);
    }

    void lose(String rule) {
        former.renew(value, new Loss(clock.now, rule));
        value = UNSPECIFIED;
        changedAt = clock.now;
        doubtful = false;
        atRisk = false;
    }

    /** The device has either this address or none, until it shows which. */
    void doubt() {
        doubtful = !isNone();
        questionedAt = clock.now;
    }

    void putAtRisk() {
        atRisk = !isNone();
        questionedAt = clock.now;
    }

    /** The device has written from its address. */
    void confirm() {
        shown = true;
        if (isQuestionSettled()) {
            doubtful = false;
            atRisk = false;
        }
    }

    @Nullable
    Loss lossOf(Address address) {
        return former.get(address);
    }

    boolean mayBeTemporary() {
        return !isSettled() || atRisk;
    }

    /** Whether a lawful device can be acting under this address now. */
    boolean mayBe(Address address) {
        Loss loss = lossOf(address);
        return address.isTemporary()
                ? mayBeTemporary()
                : address.isValid() && (address.equals(value) || (loss != null && !clock.isSettled(loss.time())));
    }
}
