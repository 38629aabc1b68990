package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The model of one MLE device. It tries every key of the profile, until a start installs one. A device that is only
 * overheard is judged by each frame and its own earlier ones; a started one also by its {@link ExchangeRules}.
 */
public final class MleModel implements Watcher {
    private final Network network;
    private final @Nullable Profile profile;
    private final boolean configurable;
    private final ValueRules valueRules;
    private final FrameDescriptions descriptions;
    private final RecentValues siteMulticasts = new RecentValues();
    private OutgoingRepeatRules freshness = new OutgoingRepeatRules();
    private Keys keys;
    private @Nullable ExchangeRules exchanges;

    /** Whether the rig installed the key, so that a message which it does not open is the device's doing. */
    private boolean keyInstalled;

    private long challengesSent;
    private long lastAdvertisedAt = Declarations.NEVER;

    public MleModel(Profile profile) {
        this(Network.of(profile.claims()), profile, new Keys(profile.keys()));
    }

    /** @param profile null for a device that is only overheard */
    MleModel(Network network, @Nullable Profile profile, Keys keys) {
        this.network = network;
        this.profile = profile;
        this.keys = keys;
        configurable = profile != null && profile.can(Controls.CONFIGURE);
        valueRules = new ValueRules(network.numbering());
        descriptions = new FrameDescriptions(network);
    }

    /** The Challenge of the device's last request to a neighbour, or to any group. */
    public Optional<Bytes> lastChallengeTo(Ipv6Address destination) {
        return lastRequestTo(destination).map(request -> request.challenge);
    }

    /** Whether the device has challenged a neighbour, and has had no answer. */
    public boolean awaitsAnswerFrom(Ipv6Address neighbour) {
        return lastRequestTo(neighbour)
                .filter(request -> !request.mayBeAnswered)
                .isPresent();
    }

    private Optional<OwnRequest> lastRequestTo(Ipv6Address destination) {
        return Optional.ofNullable(exchanges).map(rules -> rules.lastRequestTo(destination));
    }

    /** Whether a lawful request of this neighbour's may still get its answer. */
    public boolean owesAnswerTo(Ipv6Address neighbour) {
        return exchanges != null && exchanges.owesAnswerTo(neighbour);
    }

    /** Whether the device had a link to this neighbour beyond doubt, when they last had to do with each other. */
    public boolean hasLinkTo(Ipv6Address address) {
        Neighbour neighbour =
                exchanges == null ? null : exchanges.device().neighbours().find(address);
        return neighbour != null && neighbour.isLinked();
    }

    /** The highest frame counter that the device has used or been moved to , or -1. */
    public long highestCounter() {
        return exchanges == null ? -1 : exchanges.device().highestCounter();
    }

    /** The key that the started device was last given. */
    public AesCcmKey key() {
        return Objects.requireNonNull(exchanges, "the device has not been started")
                .device()
                .key();
    }

    public Optional<Bytes> shortAddress() {
        return Optional.ofNullable(exchanges).map(rules -> rules.device().shortAddress());
    }

    public long challengesSent() {
        return challengesSent;
    }

    /** When the device last multicast a Link Quality TLV. */
    public long lastAdvertisedAt() {
        return lastAdvertisedAt;
    }

    @Override
    public long footprint() {
        return Watcher.super.footprint() + keys.footprint() + siteMulticasts.footprint() + freshness.footprint();
    }

    @Override
    public void applied(long time, Input input) {
        try {
            if (input instanceof Input.Reset) {
                freshness = new OutgoingRepeatRules();
                exchanges = null;
            } else if (input instanceof Input.Start start && profile != null) {
                started(time, start.configuration(), profile);
            } else if (input instanceof Input.Reboot && exchanges != null) {
                exchanges.stopped();
            } else if (input instanceof Input.Action action && exchanges != null) {
                acted(time, action, exchanges);
            }
        } catch (IllegalArgumentException e) {
            // The device refuses such fields too.
        }
    }

    private void started(long time, Fields configuration, Profile known) {
        Ipv6Address address = Ipv6Address.parse(configuration.text(Names.ADDRESS));
        if (configurable && exchanges == null) {
            keys = new Keys(Fields.NONE);
            keyInstalled = true;
        }
        AesCcmKey key = keys.add(configuration.bytes(Names.KEY));
        if (exchanges == null) {
            Declarations declared = new Declarations(known);
            exchanges =
                    new ExchangeRules(declared, new DeviceState(declared, address, key), known.can(Names.LINK_REQUEST));
        }
        exchanges.device().started(time, address, key);
    }

    private void acted(long time, Input.Action action, ExchangeRules rules) {
        if (action.name().equals(Names.SET_KEY)) {
            rules.toldToUseKey(time, keys.add(action.fields().bytes(Names.KEY)));
        } else {
            rules.acted(time, action);
        }
    }

    @Override
    public void declined(long time, Input input) {
        if (exchanges != null) {
            exchanges.declined(time, input);
        }
    }

    @Override
    public Supplier<Description> received(long time, Frame frame) {
        Envelope envelope = frame.envelope();
        if (envelope == null) {
            return MleModel::withoutEnvelope;
        }
        if (isSiteMulticast(envelope)) {
            siteMulticasts.add(frame.data());
        }
        if (exchanges == null) {
            Keys keysNow = keys;
            return () -> descriptions.of(envelope, keysNow.read(frame.data(), envelope));
        }
        DecodedPayload reading = keys.read(frame.data(), envelope);
        exchanges.received(time, frame.data(), envelope, reading);
        return () -> descriptions.of(envelope, reading);
    }

    @Override
    public void reported(Output.Event event, Findings findings) {
        if (exchanges != null && configurable) {
            exchanges.reported(event, findings);
        }
    }

    @Override
    public void timePassed(long now, Findings findings) {
        if (exchanges != null) {
            exchanges.timePassed(now, findings);
        }
    }

    @Override
    public long lastDeadline() {
        return exchanges == null ? Long.MIN_VALUE : exchanges.lastDeadline();
    }

    @Override
    public Supplier<Description> sent(Output.Transmission transmission, Findings findings) {
        Frame frame = transmission.frame();
        Envelope envelope = frame.envelope();
        if (envelope == null) {
            return MleModel::withoutEnvelope;
        }
        return judge(transmission, envelope, keys.read(frame.data(), envelope), findings);
    }

    @Override
    public Supplier<Description> overheard(Output.Transmission transmission, Overheard heard, Findings findings) {
        Envelope envelope = transmission.frame().envelope();
        return envelope != null && heard.reading() instanceof DecodedPayload reading
                ? judge(transmission, envelope, reading, findings)
                : sent(transmission, findings);
    }

    private Supplier<Description> judge(
            Output.Transmission transmission, Envelope envelope, DecodedPayload reading, Findings findings) {
        // Multicast forwarding relays and repeats a datagram unchanged, and is no part of MLE.
        boolean relayed = isSiteMulticast(envelope)
                && !siteMulticasts.add(transmission.frame().data());
        if (!relayed && isMle(envelope, reading)) {
            if (reading instanceof DecodedPayload.Read read) {
                judge(transmission.time(), new Datagram(envelope, read.header(), read.message()), read, findings);
            } else {
                judge((DecodedPayload.Unreadable) reading, findings);
            }
        }
        return () -> descriptions.of(envelope, reading);
    }

    private static boolean isSiteMulticast(Envelope envelope) {
        return envelope.destination().isMulticast() && !envelope.destination().isLinkLocalMulticast();
    }

    /** On other ports, only a payload that reads as an MLE command is taken for one. */
    private boolean isMle(Envelope envelope, DecodedPayload reading) {
        return envelope.destinationPort() == network.port()
                || envelope.sourcePort() == network.port()
                || (reading instanceof DecodedPayload.Read read
                        && Command.of(read.message().command()).isPresent()
                        && (configurable || read.header() != null));
    }

    private void judge(long time, Datagram datagram, DecodedPayload.Read read, Findings findings) {
        AuxHeader header = read.header();
        findings.held(Rules.SECURITY_FORMAT);
        findings.held(Rules.COMMAND_FORMAT);
        if (header != null && read.key() != null) {
            if (header.micLength() == 0 && !isUnderInstalledKey(header) && !read.isPlausible()) {
                return;
            }
            if (header.micLength() > 0) {
                findings.held(Rules.AUTHENTIC);
            }
            freshness.judgeCounter(datagram, header, read.key(), findings);
        }
        if (header != null && isUnderInstalledKey(header)) {
            TransmissionRules.judgeLevel(datagram, header, network, findings);
        }
        TransmissionRules.judge(datagram, network, findings);
        valueRules.judge(datagram, findings);
        freshness.judgeChallenges(datagram, findings);
        // A neighbour's frame that the device echoes or relays says nothing of the device's own state.
        if (exchanges != null && exchanges.device().neighbours().find(datagram.source()) == null) {
            exchanges.sent(time, datagram, read.key(), findings);
            challengesSent += datagram.message().has(Tlv.CHALLENGE) ? 1 : 0;
            if (datagram.isMulticast() && datagram.message().has(Tlv.LINK_QUALITY)) {
                lastAdvertisedAt = time;
            }
        }
    }

    private void judge(DecodedPayload.Unreadable unreadable, Findings findings) {
        AuxHeader header = unreadable.header();
        if (header == null || unreadable.isAuthentic() || isUnderInstalledKey(header)) {
            String expected = switch (unreadable.rule()) {
                case Rules.SECURITY_FORMAT -> "suite 0 with an auxiliary header and a MIC, or suite 255";
                case Rules.COMMAND_FORMAT -> "a command type and whole TLVs";
                default -> "a MIC over both IP addresses, the auxiliary header and the body";
            };
            findings.broken(unreadable.rule(), expected, unreadable.reason());
            if (exchanges != null) {
                exchanges.mayDropWaitingWork();
            }
        }
    }

    private boolean isUnderInstalledKey(AuxHeader header) {
        return keyInstalled && header.keyIdentifier().equals(network.keyIdentifier());
    }

    private static Description withoutEnvelope() {
        return new Description("A frame without IPv6 addresses", Fields.NONE, Fields.NONE);
    }
}
