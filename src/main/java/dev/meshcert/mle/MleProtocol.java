package dev.meshcert.mle;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.lowpan.LowpanCodec;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Terms;
import dev.meshcert.mle.faults.MleFaults;
import dev.meshcert.mle.faults.MleVariants;
import dev.meshcert.mle.faults.ParserFaults;
import dev.meshcert.mle.model.MleEavesdropper;
import dev.meshcert.mle.model.MleModel;
import dev.meshcert.mle.stack.MleFirmware;
import dev.meshcert.mle.steps.CapabilityProbes;
import dev.meshcert.mle.steps.MleConversation;
import dev.meshcert.mle.walk.CounterMoves;
import dev.meshcert.mle.walk.CrowdMoves;
import dev.meshcert.mle.walk.DiscardMoves;
import dev.meshcert.mle.walk.LifetimeMoves;
import dev.meshcert.mle.walk.LinkStateMoves;
import dev.meshcert.mle.walk.TimeoutMoves;
import dev.meshcert.mle.walk.TimingMoves;
import dev.meshcert.mle.walk.UpdateMoves;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.protocol.BareSetup;
import dev.meshcert.protocol.CapabilityProbe;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.protocol.Meshing;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Term;
import dev.meshcert.protocol.Variant;
import dev.meshcert.protocol.Vocabulary;
import dev.meshcert.protocol.Walk;
import dev.meshcert.protocol.Watcher;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Mesh Link Establishment. */
public final class MleProtocol implements Protocol {
    @Override
    public String name() {
        return "mle";
    }

    @Override
    public String title() {
        return "MLE";
    }

    @Override
    public String draft() {
        return "draft-kelsey-intarea-mesh-link-establishment-04";
    }

    @Override
    public String stepsPackage() {
        return "dev.meshcert.mle.steps";
    }

    @Override
    public Vocabulary vocabulary() {
        return Terms.VOCABULARY;
    }

    @Override
    public List<Codec> codecs() {
        return List.of(new MleCodec(), new LowpanCodec());
    }

    @Override
    public Firmware reference(Settings settings) {
        return MleFirmware.reference(settings.fields());
    }

    @Override
    public Optional<Firmware> referenceLike(Claims device) {
        MleFirmware reference = MleFirmware.reference(device.settings());
        // Its gaps are drawn below the timer, which a gap of 0 would not survive.
        Fields timers = device.timers().number(Names.ADVERTISEMENT, 1) == 0
                ? device.timers().without(Names.ADVERTISEMENT)
                : device.timers();
        Claims taken = new Claims(device.capabilities(), timers, device.values(), Fields.NONE);
        return Optional.of(new MleFirmware(reference.claims().overriddenBy(taken), reference.parts()));
    }

    @Override
    public List<Fault> faults() {
        return MleFaults.all();
    }

    @Override
    public List<Variant> variants() {
        return MleVariants.all();
    }

    @Override
    public List<CapabilityProbe> probes() {
        return CapabilityProbes.all();
    }

    @Override
    public Map<String, Long> timerLimits() {
        return Terms.TIMER_LIMITS;
    }

    @Override
    public Claims modest(Claims claims) {
        return Protocol.super
                .modest(claims)
                .withValue(Names.MAX_LINKS, 1)
                .withValue(Names.PARAMETERS, NetworkParameter.PERMIT_JOINING);
    }

    @Override
    public List<Walk> walks() {
        return List.of(
                new Walk("link states", LinkStateMoves.class),
                new Walk("discarded messages", DiscardMoves.class),
                new Walk("frame counters", CounterMoves.class),
                new Walk("crowds", CrowdMoves.class),
                new Walk("delays and retransmissions", TimingMoves.class),
                new Walk("network parameters", UpdateMoves.class),
                new Walk("timeouts", TimeoutMoves.class),
                new Walk("long lives", LifetimeMoves.class));
    }

    @Override
    public List<FuzzState> fuzzStates() {
        return MleConversation.states();
    }

    @Override
    public List<ParserFault> parserFaults() {
        return ParserFaults.all();
    }

    @Override
    public Watcher watcher(Profile profile) {
        return new MleModel(profile);
    }

    @Override
    public Eavesdropper eavesdropper(Profile profile) {
        return new MleEavesdropper(profile);
    }

    @Override
    public List<String> undefined() {
        return List.of(
                "No UDP port or site-local multicast address is assigned.",
                "Keys are neither distributed nor chosen by the protocol.",
                "Forwarding a site-local Update across the mesh is left to another protocol.",
                "No method of estimating a link's IDR is given.",
                "The values of the network parameters have no format.",
                "Nothing says what a receiver does with an unassigned TLV outside an Update.");
    }

    @Override
    public Optional<BareSetup> bare(Settings settings) {
        List<Ipv6Address> groups = List.of(
                Ipv6Address.ALL_NODES, Ipv6Address.ALL_ROUTERS, Ipv6Address.parse(settings.get(Names.SITE_GROUP)));
        return Optional.of(new BareSetup(
                new BareSetup.Ipv6(Integer.parseInt(settings.get(Names.PORT)), groups, Names.ADDRESS),
                List.of(vocabulary().find(Term.Kind.VALUE, Names.ADDRESS).orElseThrow()),
                profile -> Fields.of(
                                Names.KEY,
                                Network.of(profile.claims()).isSecured()
                                        ? profile.key(Names.KEY)
                                        : Bytes.zeros(AesCcmKey.LENGTH))
                        .with(
                                Names.ADDRESS,
                                Ipv6Address.parse(profile.value(Names.ADDRESS)).bytes()),
                "MLE-9-d1"));
    }

    @Override
    public Optional<Meshing> meshing() {
        return Optional.of(new MleMeshing());
    }
}
