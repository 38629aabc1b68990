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
        return terms.stream()
                .filter(term -> term.kind() == kind && term.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** What is wrong with a declaration, if anything. */
    public Optional<String> problem(Term.Kind kind, String name, String value) {
        String label = kind.name().toLowerCase(Locale.ROOT) + " '" + name + "'";
        Optional<Term> term = find(kind, name);
        if (term.isEmpty()) {
            List<String> known = all(kind).stream().map(Term::name).toList();
            return Optional.of("unknown " + label + Suggestions.didYouMean(name, known));
        }
        try {
            var unused = term.get().parser().apply(value);
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(label + ": " + e.getMessage());
        }
    }
}
