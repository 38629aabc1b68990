package dev.meshcert.amp;

import dev.meshcert.amp.contract.Recommendation;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.faults.AmpFaults;
import dev.meshcert.amp.faults.AmpVariants;
import dev.meshcert.amp.faults.ParserFaults;
import dev.meshcert.amp.model.AmpModel;
import dev.meshcert.amp.stack.AmpFirmware;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.steps.AmpConversation;
import dev.meshcert.amp.steps.CapabilityProbes;
import dev.meshcert.amp.walk.AmpMoves;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.protocol.BareSetup;
import dev.meshcert.protocol.CapabilityProbe;
import dev.meshcert.protocol.Codec;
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

/** The AMP Mesh Protocol. */
public final class AmpProtocol implements Protocol {
    @Override
    public String name() {
        return "amp";
    }

    @Override
    public String title() {
        return "AMP";
    }

    @Override
    public String draft() {
        return "draft-schulte-amp-mesh-protocol-00";
    }

    @Override
    public String stepsPackage() {
        return "dev.meshcert.amp.steps";
    }

    @Override
    public Vocabulary vocabulary() {
        return Vocabulary.of(
                Term.capability(Terms.ROUTING, "Keeps a routing table, and does not only flood."),
                Term.capability(Terms.REBALANCING, "Has ZAL/DE."),
                Term.capability(Terms.TEMPORARY_ADDRESS, "Takes a temporary address while no neighbour has a pool."),
                Term.capability(Terms.GATEWAY, "Can have gateway links."),
                Term.capability(Terms.SOFT_GATEWAY, "Can run two nodes as a soft gateway."),
                Term.timer(Terms.REPLY, "The longest that it takes to react to a message, a link or an action.")
                        .orElse(1000),
                Term.timer(
                        Terms.OFFER_WAIT, "How long after a request it waits for neighbours that have not answered."),
                Term.timer(Terms.HELLO_INTERVAL, "The longest time between two requests while it has no address."),
                Term.timer(Terms.TEMPORARY_WAIT, "The longest time from its start until it takes a temporary address."),
                Term.timer(Terms.GOODBYE_WAIT, "How long it waits for a GOODBYE_ACK before it sends GOODBYE again."),
                Term.timer(Terms.ROUTE_TIMEOUT, "The longest that an unused route lives; the least is 3/4 of it."),
                Term.timer(Terms.DISCOVERY_WAIT, "The longest time until it gives up a route discovery."),
                Term.value(
                                Terms.POOLS,
                                "The most pools that it can take in one assignment.",
                                Term.range(4, Message.PoolList.MAX_POOLS))
                        .orElse(Message.PoolList.MAX_POOLS),
                Term.value(
                                Terms.LINKS,
                                "How many links it has, counting from link 0. Walks use up to 8.",
                                Term.range(4, 65_536))
                        .orElse(4),
                Term.value(
                                Terms.OMITS,
                                "The recommendations that it never follows. A run finds them out, whatever is declared.",
                                Recommendation::parse)
                        .orElse(Recommendation.NONE),
                Term.setting(Terms.POOL_REVOKED_TYPE, "The type of POOL_REVOKED.", "a4", "a5"),
                Term.setting(
                        Terms.OWN_ADDRESS_COUNTED,
                        "Whether a parent counts its own address in the space that it halves.",
                        "false",
                        "true"),
                Term.setting(
                        Terms.ROUTE_MOVES,
                        "When a message on another link moves a route: if its path is shorter, or always.",
                        "shorter",
                        "always"));
    }

    @Override
    public List<Codec> codecs() {
        return List.of(new AmpCodec());
    }

    @Override
    public Firmware reference(Settings settings) {
        return new AmpFirmware(new Parts(settings.fields()));
    }

    @Override
    public List<Fault> faults() {
        return AmpFaults.all();
    }

    @Override
    public List<Variant> variants() {
        return AmpVariants.all();
    }

    @Override
    public List<FuzzState> fuzzStates() {
        return AmpConversation.states();
    }

    @Override
    public List<ParserFault> parserFaults() {
        return ParserFaults.all();
    }

    @Override
    public Watcher watcher(Profile profile) {
        return new AmpModel(profile);
    }

    @Override
    public List<CapabilityProbe> probes() {
        return CapabilityProbes.all();
    }

    @Override
    public Map<String, Long> timerLimits() {
        long minute = 60_000;
        return Map.of(
                Terms.REPLY, 5000L,
                Terms.OFFER_WAIT, 5 * minute,
                Terms.GOODBYE_WAIT, 5 * minute,
                Terms.DISCOVERY_WAIT, 15 * minute,
                Terms.HELLO_INTERVAL, 60 * minute,
                Terms.TEMPORARY_WAIT, 60 * minute,
                Terms.ROUTE_TIMEOUT, 24 * 60 * minute);
    }

    @Override
    public Claims modest(Claims claims) {
        return Protocol.super.modest(claims).withValue(Terms.POOLS, 4).withValue(Terms.LINKS, 4);
    }

    @Override
    public List<Walk> walks() {
        return AmpMoves.KINDS;
    }

    @Override
    public List<String> undefined() {
        return List.of(
                "ZAL/DE's algorithm is left to a paper, so only its messages, bookkeeping and revocation are judged.",
                "How the initial node and its pool are chosen is left to the administrator or the link layer.",
                "No timer has a value, so the device is held to those that it declares.",
                "Redelivery of unacknowledged datagrams is left to the application.",
                "A second request on a link with an open offer has no defined answer.",
                "Floods carry no identifier, so nothing but the hop limit ends the copies in a cycle.");
    }

    @Override
    public Optional<BareSetup> bare(Settings settings) {
        return Optional.of(new BareSetup(new BareSetup.Links(), List.of(), profile -> Fields.NONE, "AMP-2.3.3-8"));
    }

    @Override
    public Optional<Meshing> meshing() {
        return Optional.of(new AmpMeshing());
    }
}
