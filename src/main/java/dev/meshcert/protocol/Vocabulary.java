package dev.meshcert.protocol;

import dev.meshcert.text.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** All that can be declared about a device of one protocol. What the draft fixes or demands is not in it. */
public record Vocabulary(List<Term> terms) {
    public static Vocabulary of(Term... terms) {
        return new Vocabulary(List.of(terms));
    }

    public List<Term> all(Term.Kind kind) {
        return terms.stream().filter(term -> term.kind() == kind).toList();
    }

    public Optional<Term> find(Term.Kind kind, String name) {
        for (Term term : terms) {
            if (term.kind() == kind && term.name().equalsIgnoreCase(name)) {
                return Optional.of(term);
            }
        }
        return Optional.empty();
    }

    /** What is wrong with a declaration, if anything. */
    public Optional<String> problem(Term.Kind kind, String name, String value) {
        Optional<Term> term = find(kind, name);
        if (term.isEmpty()) {
            List<String> known = all(kind).stream().map(Term::name).toList();
            return Optional.of("unknown " + label(kind, name) + Suggestions.didYouMean(name, known));
        }
        try {
            var unused = term.get().parser().apply(value);
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(label(kind, name) + ": " + e.getMessage());
        }
    }

    private static String label(Term.Kind kind, String name) {
        return kind.name().toLowerCase(Locale.ROOT) + " '" + name + "'";
    }
}
