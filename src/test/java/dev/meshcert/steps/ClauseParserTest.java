package dev.meshcert.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClauseParserTest {
    enum Target {
        @Words("to its TID")
        OWN,
        @Words("to its TID plus 2^32")
        BEYOND
    }

    private static final ClauseParser<List<String>> CLAUSES = new ClauseParser<List<String>>()
            .add("hops? (\\d+)", (read, match) -> read.add(match.group(1)))
            .add("with (\\d+) bytes", (read, match) -> read.add(match.group(1) + "B"))
            .addWords(Target.class, (read, target) -> read.add(target.name()));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                  | ''
            with hop 1, hops 2 and to its TID   | 1 2 OWN
            to its TID plus 2^32 with 70 bytes  | BEYOND 70B
            """)
    void theLongestClauseIsReadAtEachPlace(String text, String read) {
        assertThat(String.join(" ", CLAUSES.read(text, new ArrayList<>()))).isEqualTo(read);
    }

    @ParameterizedTest
    @CsvSource({"hop 1 twice, twice", "to its TIDs, to its TIDs", "hop 1x, hop 1x"})
    void wordsThatAreNoClauseAreNamed(String text, String rest) {
        assertThatThrownBy(() -> CLAUSES.read(text, new ArrayList<>()))
                .hasMessageStartingWith("'" + rest + "' means nothing");
    }
}
