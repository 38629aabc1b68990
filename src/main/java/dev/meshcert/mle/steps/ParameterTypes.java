package dev.meshcert.mle.steps;

import dev.meshcert.mle.wire.Command;
import io.cucumber.java.ParameterType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The words that stand for a neighbour, a command and its clauses in a step. */
public final class ParameterTypes {
    private final Peers peers;

    public ParameterTypes(Peers peers) {
        this.peers = peers;
    }

    @ParameterType("\"([A-Z][0-9]*)\"")
    public Peer peer(String name) {
        return peers.peer(name);
    }

    @ParameterType("an? (Link Request|Link Accept and Request|Link Accept|Link Reject|Advertisement|Update)")
    public Command command(String title) {
        return Command.titled(title);
    }

    /** See {@link MessageClauses}. */
    @ParameterType("(?: (?:to|with) .+)?")
    public String clauses(@Nullable String text) {
        return Objects.requireNonNullElse(text, "");
    }
}
