package dev.meshcert.amp.steps;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import io.cucumber.java.ParameterType;
import java.util.List;
import java.util.regex.Pattern;

/** The placeholders in AMP's phrases. */
public final class ParameterTypes {
    private static final String NAME = "\"[A-Z]\"";
    private static final Pattern NAMES = Pattern.compile("[A-Z]");

    private final Peers peers;

    public ParameterTypes(Peers peers) {
        this.peers = peers;
    }

    @ParameterType(NAME)
    public Peer peer(String name) {
        return peers.peer(name.substring(1, 2));
    }

    @ParameterType(NAME + "(?:(?:,| and) " + NAME + ")*")
    public List<String> names(String text) {
        return NAMES.matcher(text).results().map(match -> match.group()).toList();
    }

    @ParameterType(MessageClauses.NODE)
    public Address node(String text) {
        return peers.address(text);
    }

    @ParameterType(PoolNotation.PATTERN)
    public List<Pool> pools(String text) {
        return PoolNotation.parse(text, peers.session);
    }

    @ParameterType("an? (?:[A-Z_]{5,}|message).*")
    public MessageClauses message(String text) {
        return new MessageClauses(peers, text);
    }

    /** A message without its article, as it follows "no". */
    @ParameterType("(?:[A-Z_]{5,}|message).*")
    public MessageClauses kind(String text) {
        return new MessageClauses(peers, text);
    }

    @ParameterType("[A-Z_]{5,}")
    public MessageType type(String name) {
        return MessageType.valueOf(name);
    }

    /** Whether the lowest address of some pools is meant. */
    @ParameterType("lowest|highest")
    public Boolean end(String text) {
        return text.equals("lowest");
    }

    /** One of the device's declared timers, in milliseconds. */
    @ParameterType("its (?:offer|goodbye|discovery|temporary) wait|its hello interval|its route timeout|its reply time")
    public Long timer(String text) {
        return peers.timer(text.replaceAll("^its | time$", "").replace(' ', '-'));
    }
}
