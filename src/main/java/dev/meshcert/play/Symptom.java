package dev.meshcert.play;

import dev.meshcert.results.FuzzResult.Kind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What went wrong.
 *
 * @param requirement the id that unlawful output breaks
 */
public record Symptom(Kind kind, @Nullable String requirement, String cause) {
    public Symptom(Kind kind, String cause) {
        this(kind, null, cause);
    }

    /** The cause is left aside, since it quotes values that change as the input shrinks. */
    public boolean isLike(@Nullable Symptom other) {
        return other != null && kind == other.kind && Objects.equals(requirement, other.requirement);
    }
}
