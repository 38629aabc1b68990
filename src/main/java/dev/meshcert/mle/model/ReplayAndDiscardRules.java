package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Section 8: tells of each message whether the device must discard it, may act on it, or has acted on it. */
final class ReplayAndDiscardRules {
    /** A device may hold that no neighbour's counter moves so far at once. */
    private static final long LEAP = 1 << 24;

    /** A neighbour without a link may be forgotten soon, as when it answers no Challenge. */
    private static final long STRANGER_LIFE = 2000;

    /** For so long after it has shown a link, even a device that drops links at will is taken to have it. */
    private static final long CONFIRMATION_LIFE = 1000;

    private static final Flaw FORGED = Flaw.must(Rules.DISCARDS_FORGED, "a message with a wrong MIC");
    private static final Flaw UNKNOWN_SUITE =
            Flaw.should(Rules.NEEDS_MIC, "a message with an unassigned security suite");
    private static final Flaw NO_MIC = Flaw.should(Rules.NEEDS_MIC, "a message at a level without a MIC");
    private static final Flaw UNSECURED = Flaw.should(Rules.IGNORES_UNSECURED, "an unsecured message");
    private static final Flaw MIXED = Flaw.should(Rules.IGNORES_MIXED_UPDATE, "an Update with another TLV");
    private static final Flaw LOWERING =
            Flaw.should(Rules.KEEPS_SECURED_STATE, "an unsecured message on the stored counter");

    private final Declarations declared;
    private final Network network;
    private final DeviceState device;
    private final MessageForms forms;

    /** The highest counter of any neighbour. A device with one counter for all refuses what is below. */
    private long sharedCeiling = -1;

    private long lastRequestAt = Declarations.NEVER;

    /** When the first Link Request came that had to be discarded for its counter, and the first that was well below. */
    private long firstReplayAt = Long.MAX_VALUE;

    private long firstLowReplayAt = Long.MAX_VALUE;

    ReplayAndDiscardRules(Declarations declared, DeviceState device) {
        this.declared = declared;
        this.device = device;
        network = declared.network;
        forms = new MessageForms(network);
    }

    /** What a device that skips a check would read in a payload that cannot be opened, if anything. */
    Optional<IncomingMessage> salvage(long time, Bytes payload, Envelope envelope, Neighbour sender) {
        try {
            if (payload.length() > 1 && payload.at(0) == Packet.SUITE_802154 && (payload.at(1) & 7) == 0) {
                int body = 2 + FrameCounter.SIZE + AuxHeader.KEY_IDENTIFIER_LENGTHS.get(payload.at(1) >> 3 & 3);
                Message clear = Message.decode(payload.from(Math.min(body, payload.length())));
                return Optional.of(flawed(time, new Datagram(envelope, null, clear), sender, UNSECURED));
            }
            if (payload.isEmpty()
                    || !(Packet.decode(payload.with(0, Packet.SUITE_802154)) instanceof Packet.Secured secured)) {
                return Optional.empty();
            }
            Flaw flaw = payload.at(0) == Packet.SUITE_802154 ? regardless(FORGED, envelope) : UNKNOWN_SUITE;
            if (flaw.binding()) {
                sender.counter.forgedCeiling = Math.max(
                        sender.counter.forgedCeiling, secured.header().counter().value());
            } else {
                raiseCeiling(sender, secured.header().counter().value());
            }
            Bytes body = secured.unverifiedBody(device.key(), envelope.source(), envelope.destination());
            return Optional.of(
                    flawed(time, new Datagram(envelope, secured.header(), Message.decode(body)), sender, flaw));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    private IncomingMessage flawed(long time, Datagram datagram, Neighbour sender, Flaw flaw) {
        lastRequestAt = datagram.message().has(Tlv.CHALLENGE) ? time : lastRequestAt;
        return new IncomingMessage(time, datagram, sender, flaw, false, null);
    }

    /** @param key the one that opened the message, if it is secured */
    IncomingMessage admit(long time, Datagram datagram, @Nullable AesCcmKey key, Neighbour sender) {
        Message message = datagram.message();
        AuxHeader header = datagram.header();
        boolean underKeyInUse = key == null || device.isKeyInUse(key);
        Flaw flaw = flawOf(time, datagram, sender, underKeyInUse);
        List<String> traits = traitsOf(datagram, sender);
        boolean request = message.has(Tlv.CHALLENGE) || network.numbering().asksForParameters(message);
        boolean ordinary = flaw == null
                && underKeyInUse
                && declared.reliable
                && device.isReady(time)
                && !sender.sleepy
                && traits.size() <= 1
                && (!request || time - lastRequestAt >= declared.requestGap)
                && (header == null || header.counter().value() > sender.counter.ceiling)
                && travelsAsUsual(datagram)
                && !forms.isAmbiguous(message)
                && forms.isOrdinary(datagram);
        lastRequestAt = request ? time : lastRequestAt;
        IncomingMessage incoming =
                new IncomingMessage(time, datagram, sender, flaw, ordinary, traits.isEmpty() ? null : traits.get(0));
        count(incoming);
        return incoming;
    }

    boolean isAmbiguous(Message message) {
        return forms.isAmbiguous(message);
    }

    private @Nullable Flaw flawOf(long time, Datagram datagram, Neighbour sender, boolean underKeyInUse) {
        Envelope envelope = datagram.envelope();
        Message message = datagram.message();
        AuxHeader header = datagram.header();
        boolean update = message.is(Command.UPDATE);
        if (envelope.hopLimit() != Network.HOP_LIMIT && (message.isOneHop() || (update && datagram.staysOnLink()))) {
            return regardless(Flaw.must(Rules.DISCARDS_FORWARDED, "a message with a hop limit below 255"), envelope);
        }
        if (header == null && network.isSecured()) {
            return envelope.linkSecured() ? Flaw.should(Rules.IGNORES_LINK_SECURED, UNSECURED.kind()) : UNSECURED;
        }
        if (header != null && header.micLength() == 0 && network.isAuthenticated()) {
            return NO_MIC;
        }
        // A device may know a neighbour by its whole address, and so hold no counter for another prefix.
        if (header != null && underKeyInUse && datagram.source().isLinkLocalUnicast()) {
            Flaw stale = staleness(time, header.counter().value(), sender, message.is(Command.LINK_REQUEST));
            if (stale != null) {
                return regardless(stale, envelope);
            }
        }
        return update && message.hasOtherThanParameters() ? MIXED : null;
    }

    /** Only a neighbour with a link binds the device: saving a stranger's counter is a recommendation. */
    private @Nullable Flaw staleness(long time, long counter, Neighbour sender, boolean request) {
        if (!sender.established) {
            return sender.counter.staleFromStranger(counter, time);
        }
        boolean kept = !device.dropsLinksAtWill() || time - sender.confirmedAt <= CONFIRMATION_LIFE;
        Flaw stale = kept && sender.isLinked() ? sender.counter.staleOnLink(counter) : null;
        if (stale == null) {
            return null;
        }
        // Only a device that otherwise discards replays shows by taking this one that its counter was lowered, or
        // wrapped.
        if (!stale.binding()) {
            return request && hasDiscardedReplay(firstLowReplayAt, time) ? stale : Flaw.AMBIGUOUS;
        }
        if (request && sender.counter.isPastLast(counter) && hasDiscardedReplay(firstReplayAt, time)) {
            return Flaw.must(Rules.LAST_COUNTER, stale.kind());
        }
        if (request) {
            firstReplayAt = Math.min(firstReplayAt, time);
            firstLowReplayAt =
                    sender.counter.isWellBelow(counter) ? Math.min(firstLowReplayAt, time) : firstLowReplayAt;
        }
        return stale;
    }

    private boolean hasDiscardedReplay(long givenAt, long now) {
        return givenAt <= now - declared.answerWindow && !device.answersReplays();
    }

    private static Flaw regardless(Flaw flaw, Envelope envelope) {
        return flaw.binding() && (envelope.linkSecured() || !envelope.source().isLinkLocalUnicast())
                ? Flaw.must(Rules.DISCARDS_REGARDLESS, flaw.kind())
                : flaw;
    }

    /** The rules that a device would break by ignoring a message, for each trait that might lead it to. */
    private List<String> traitsOf(Datagram datagram, Neighbour sender) {
        List<String> traits = new ArrayList<>(0);
        if (!MessageForms.isInUsualOrder(datagram.message())) {
            traits.add(Rules.ANY_TLV_ORDER);
        }
        AuxHeader header = datagram.header();
        if (header == null) {
            return traits;
        }
        long counter = header.counter().value();
        if (counter <= sharedCeiling || counter == 0) {
            traits.add(sender.counter.ceiling < 0 ? Rules.FIRST_COUNTER : Rules.SEPARATE_COUNTERS);
        }
        if (counter <= sender.counter.forgedCeiling) {
            traits.add(Rules.DISCARDS_REPLAYED);
        }
        if (counter - Math.max(0, sender.counter.proven) > LEAP) {
            traits.add(Rules.ANSWERS);
        }
        return traits;
    }

    private boolean travelsAsUsual(Datagram datagram) {
        Envelope envelope = datagram.envelope();
        AuxHeader header = datagram.header();
        Ipv6Address destination = datagram.destination();
        boolean heard = destination.equals(device.address())
                || destination.equals(Ipv6Address.ALL_NODES)
                || (destination.equals(Ipv6Address.ALL_ROUTERS) && declared.has(Names.ROUTER));
        return heard
                && datagram.source().isLinkLocalUnicast()
                && envelope.sourcePort() == network.port()
                && envelope.hopLimit() == Network.HOP_LIMIT
                && !envelope.linkSecured()
                && (header == null
                        || (header.counter().value() < FrameCounter.MAX
                                && header.level() == network.securityLevel()
                                && header.reserved() == 0
                                && header.keyIdentifier().equals(network.keyIdentifier())));
    }

    /** Any authentic message may raise the stored counter, even one that is discarded afterwards. */
    private void count(IncomingMessage incoming) {
        Neighbour sender = incoming.sender();
        Flaw flaw = incoming.flaw();
        raiseCeiling(sender, incoming.counter());
        long lowest = incoming.counter() < 0 ? Long.MAX_VALUE : incoming.counter();
        for (Tlv tlv : incoming.message().tlvs()) {
            if (network.numbering().isFrameCounter(tlv)) {
                raiseCeiling(sender, tlv.value().length() == FrameCounter.SIZE ? tlv.number() : FrameCounter.MAX);
                lowest = Math.min(lowest, tlv.number());
            }
        }
        if (flaw != null && !flaw.binding() && !flaw.equals(MIXED)) {
            sender.counter.mayBeLoweredBy(incoming.counter() < 0 ? LOWERING : flaw, lowest);
            sender.counter.forgetAsStranger();
        }
        boolean understood = (incoming.message().is(Command.ADVERTISEMENT) && declared.has(Names.ADVERTISEMENTS))
                || (incoming.message().is(Command.UPDATE) && declared.has(Names.UPDATES) && sender.established);
        // A device may drop a whole message for a request in it that it will not serve.
        if (incoming.isTaken() && understood && !network.numbering().asksForParameters(incoming.message())) {
            taken(incoming);
        }
    }

    void raiseCeiling(Neighbour sender, long counter) {
        sender.counter.ceiling = Math.max(sender.counter.ceiling, counter);
        sharedCeiling = Math.max(sharedCeiling, counter);
    }

    /** The device has authenticated this message and gone on with it. */
    void taken(IncomingMessage incoming) {
        Neighbour sender = incoming.sender();
        if (!incoming.message().is(Command.UPDATE)) {
            sender.timeout.heard(incoming.time());
        }
        sender.counter.proven = Math.max(sender.counter.proven, incoming.counter());
        sender.counter.raiseFloor(incoming.counter());
        if (!device.neighbours().isCrowded()) {
            long life = Math.min(STRANGER_LIFE, declared.urt * 9 / 10) - declared.tolerance;
            sender.counter.saveAsStranger(incoming.counter(), incoming.time() + life);
        }
    }
}
