package dev.meshcert.amp.steps;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import io.cucumber.java.ParameterType;
import java.util.List;
import java.util.regex.Pattern;

/** The placeholders in AMP's phrases. */
public final class Parameters {
    private static final String NAME = "\"[A-Z]\"";
    private static final Pattern NAMES = Pattern.compile("[A-Z]");

    private final Network network;

    public Parameters(Network network) {
        this.network = network;
    }

    @ParameterType(NAME)
    public Peer peer(String name) {
        return network.peer(name.substring(1, 2));
    }

    @ParameterType(NAME + "(?:(?:,| and) " + NAME + ")*")
    public List<String> names(String text) {
        return NAMES.matcher(text).results().map(match -> match.group()).toList();
    }

    @ParameterType(Sketch.NODE)
    public Address node(String text) {
        return network.address(text);
    }

    @ParameterType(PoolNotation.PATTERN)
    public List<Pool> pools(String text) {
        return PoolNotation.parse(text, network.session);
    }

    @ParameterType("an? (?:[A-Z_]{5,}|message).*")
    public Sketch message(String text) {
        return new Sketch(network, text);
    }

    /** A message without its article, as it follows "no". */
    @ParameterType("(?:[A-Z_]{5,}|message).*")
    public Sketch kind(String text) {
        return new Sketch(network, text);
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
        return network.timer(text.replaceAll("^its | time$", "").replace(' ', '-'));
    }
}
