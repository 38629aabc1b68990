package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads MLE in a capture. */
public final class MleEavesdropper implements Eavesdropper {
    private final Network network;
    private final Keys keys;

    public MleEavesdropper(Profile profile) {
        network = Network.of(profile.claims());
        keys = new Keys(profile.keys());
    }

    @Override
    public Overheard read(Frame frame) {
        Envelope envelope = frame.envelope();
        if (envelope == null) {
            return Overheard.withoutKey(Clarity.MALFORMED);
        }
        DecodedPayload reading = keys.read(frame.data(), envelope);
        boolean whole = reading instanceof DecodedPayload.Read;
        boolean authentic = reading.isAuthentic();
        if (reading.header() == null
                || authentic
                || (reading instanceof DecodedPayload.Read read && read.isPlausible())) {
            Clarity clarity = whole ? Clarity.DECODED : Clarity.MALFORMED;
            return new Overheard(clarity, keys.secretOf(reading.key()), authentic, "", reading);
        }
        return Overheard.withoutKey(Clarity.LOCKED).doubting(Rules.AUTHENTIC);
    }

    @Override
    public List<String> suspects(Frame frame, Overheard heard) {
        Envelope envelope = frame.envelope();
        List<String> rules = new ArrayList<>();
        if (envelope == null) {
            return rules;
        }
        rules.addAll(brokenByHopLimit(envelope));
        if (envelope.linkSecured()) {
            rules.add(Rules.NO_LINK_SECURITY);
        }
        if (heard.authentic()) {
            // A watcher keeps only the counters of whole messages.
            rules.add(Rules.COUNTER_NEVER_REPEATS);
        }
        return rules;
    }

    @Override
    public List<String> brokenByHopLimit(Envelope envelope) {
        return envelope.hopLimit() != Network.HOP_LIMIT && Network.isOneHopDestination(envelope.destination())
                ? List.of(Rules.ONE_HOP, Rules.UPDATE_HOP_LIMIT)
                : List.of();
    }

    @Override
    public boolean readsInAnyOrder() {
        return true;
    }

    @Override
    public Watcher watcher() {
        return new MleModel(network, null, keys);
    }

    @Override
    public OptionalInt port() {
        return OptionalInt.of(network.port());
    }

    @Override
    public boolean needsLinkLayer(String requirement) {
        return requirement.equals(Rules.NO_LINK_SECURITY);
    }

    @Override
    public Optional<String> separateKeysRule() {
        return Optional.of("MLE-4-2");
    }

    @Override
    public Map<String, List<String>> wiresharkConfiguration() {
        Bytes identifier = network.keyIdentifier();
        int index = identifier.isEmpty() ? 0 : identifier.at(identifier.length() - 1);
        return Map.of(
                "ieee802154_keys",
                keys.secrets().stream()
                        .map(key -> "\"" + key.hex() + "\",\"" + index + "\",\"No hash\"")
                        .toList(),
                "preferences",
                List.of("mle.meshlink_mic_ok: TRUE"),
                "decode_as_entries",
                List.of("decode_as_entry: udp.port," + network.port() + ",(none),MLE"));
    }
}
