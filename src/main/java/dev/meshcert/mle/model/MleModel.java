package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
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
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Watches one MLE device. It tries every key of the profile, until a start installs one. */
public final class MleModel implements Watcher {
    private final Network network;
    private final boolean configurable;
    private final boolean asksOnDemand;
    private final ValueRules valueRules;
    private final Descriptions descriptions;
    private final RecentValues siteMulticasts = new RecentValues();
    private FreshnessRules freshness = new FreshnessRules();
    private Keys keys;

    /** Null for a device that is only overheard, of whose inputs little is known. */
    private @Nullable CapabilityUse usage;

    /** Null unless an agent has started the device, and so reports its parameters. */
    private @Nullable Provenance provenance;

    /** Empty unless the rig installed the key, so that a message which it does not open is the device's doing. */
    private Bytes installedKey = Bytes.EMPTY;

    public MleModel(Profile profile) {
        this(Network.of(profile.claims()), profile::can, new Keys(profile.keys()));
    }

    MleModel(Network network, Predicate<String> controls, Keys keys) {
        this.network = network;
        configurable = controls.test(Controls.CONFIGURE);
        asksOnDemand = controls.test(Names.LINK_REQUEST);
        this.keys = keys;
        valueRules = new ValueRules(network.numbering());
        descriptions = new Descriptions(network);
    }

    @Override
    public long footprint() {
        return Watcher.super.footprint() + keys.footprint() + siteMulticasts.footprint() + freshness.footprint();
    }

    @Override
    public void applied(long time, Input input) {
        if (input instanceof Input.Reset) {
            freshness = new FreshnessRules();
        } else if (input instanceof Input.Start start) {
            started(start.configuration());
        } else if (input instanceof Input.Action action) {
            if (usage != null) {
                usage.prompted();
            }
            if (provenance != null && action.name().equals(Names.SET_PARAMETER)) {
                provenance.announced(action.fields());
            }
        }
    }

    private void started(Fields configuration) {
        usage = new CapabilityUse(network, asksOnDemand);
        if (!configurable || !configuration.has(Names.KEY)) {
            return;
        }
        Bytes key = configuration.bytes(Names.KEY);
        if (!key.equals(installedKey)) {
            installedKey = key;
            keys = new Keys(configuration);
        }
        provenance = key.length() == MleKey.LENGTH ? new Provenance(network, new MleKey(key)) : null;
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
        if (usage == null) {
            Keys keysNow = keys;
            return () -> descriptions.of(envelope, keysNow.read(frame.data(), envelope));
        }
        Reading reading = keys.read(frame.data(), envelope);
        usage.prompted();
        if (reading instanceof Reading.Read read) {
            usage.received(new Datagram(envelope, read.header(), read.message()));
        }
        if (provenance != null && envelope.destinationPort() == network.port()) {
            provenance.received(time, frame, envelope, reading);
        }
        return () -> descriptions.of(envelope, reading);
    }

    @Override
    public void reported(Output.Event event, Findings findings) {
        if (usage != null && provenance != null && event.name().equals(Names.PARAMETER)) {
            usage.tookEffect(event.fields().find(Names.VALUE).orElse(""), findings);
            provenance.tookEffect(event.fields(), findings);
        }
    }

    @Override
    public Supplier<Description> sent(Output.Transmission transmission, Findings findings) {
        Frame frame = transmission.frame();
        Envelope envelope = frame.envelope();
        if (envelope == null) {
            return MleModel::withoutEnvelope;
        }
        return judge(frame, envelope, keys.read(frame.data(), envelope), findings);
    }

    @Override
    public Supplier<Description> overheard(Output.Transmission transmission, Overheard heard, Findings findings) {
        Envelope envelope = transmission.frame().envelope();
        return envelope != null && heard.reading() instanceof Reading reading
                ? judge(transmission.frame(), envelope, reading, findings)
                : sent(transmission, findings);
    }

    private Supplier<Description> judge(Frame frame, Envelope envelope, Reading reading, Findings findings) {
        // Multicast forwarding relays and repeats a datagram unchanged, and is no part of MLE.
        boolean relayed = isSiteMulticast(envelope) && !siteMulticasts.add(frame.data());
        if (!relayed && isMle(envelope, reading)) {
            if (reading instanceof Reading.Read read) {
                judge(new Datagram(envelope, read.header(), read.message()), read, findings);
            } else {
                judge((Reading.Unreadable) reading, findings);
            }
        }
        return () -> descriptions.of(envelope, reading);
    }

    private static boolean isSiteMulticast(Envelope envelope) {
        return envelope.destination().isMulticast() && !envelope.destination().isLinkLocalMulticast();
    }

    /** On other ports, only a payload that reads as an MLE command is taken for one. */
    private boolean isMle(Envelope envelope, Reading reading) {
        return envelope.destinationPort() == network.port()
                || envelope.sourcePort() == network.port()
                || (reading instanceof Reading.Read read
                        && Command.of(read.message().command()).isPresent()
                        && (configurable || read.header() != null));
    }

    private void judge(Datagram datagram, Reading.Read read, Findings findings) {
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
        if (usage != null) {
            usage.sent(datagram, findings);
        }
        if (provenance != null) {
            provenance.sent(datagram);
        }
    }

    private void judge(Reading.Unreadable unreadable, Findings findings) {
        AuxHeader header = unreadable.header();
        if (header == null || unreadable.isAuthentic() || isUnderInstalledKey(header)) {
            String expected = switch (unreadable.rule()) {
                case Rules.SECURITY_FORMAT -> "suite 0 with an auxiliary header and a MIC, or suite 255";
                case Rules.COMMAND_FORMAT -> "a command type and whole TLVs";
                default -> "a MIC over both IP addresses, the auxiliary header and the body";
            };
            findings.broken(unreadable.rule(), expected, unreadable.reason());
        }
    }

    private boolean isUnderInstalledKey(AuxHeader header) {
        return !installedKey.isEmpty() && header.keyIdentifier().equals(network.keyIdentifier());
    }

    private static Description withoutEnvelope() {
        return new Description("A frame without IPv6 addresses", Fields.NONE, Fields.NONE);
    }
}
