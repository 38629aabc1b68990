package dev.meshcert.device.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class LineTest {
    @Provide
    Arbitrary<Line> lines() {
        Arbitrary<String> word =
                Arbitraries.strings().withCharRange('a', 'z').ofMinLength(1).ofMaxLength(8);
        Arbitrary<String> value = Arbitraries.oneOf(
                Arbitraries.strings().ofMaxLength(12),
                Arbitraries.strings().withChars("<>MC %*=0a").ofMaxLength(12));
        return Combinators.combine(
                        Arbitraries.of(Line.Sender.class),
                        Arbitraries.integers().between(0, Line.MAX_SEQUENCE),
                        word,
                        Arbitraries.maps(word, value).ofMaxSize(5).map(Fields::of))
                .as(Line::new);
    }

    @Property(seed = "1", tries = 500)
    void aLineSurvivesNoiseBeforeIt(@ForAll("lines") Line line, @ForAll String noise) throws MalformedException {
        assertThat(line.encode()).matches("[ -~]+");
        assertThat(Line.decode(line.sender(), noise + line.encode())).isEqualTo(line);
    }

    @Property(seed = "1", tries = 1000)
    void aChangedBitIsRefusedOrHarmless(
            @ForAll("lines") Line line, @ForAll @IntRange(max = 9999) int place, @ForAll @IntRange(max = 7) int bit) {
        char[] text = line.encode().toCharArray();
        text[place % text.length] ^= (char) (1 << bit);
        try {
            // The case of a digit of the CRC is all that may change.
            assertThat(Line.decode(line.sender(), new String(text))).isEqualTo(line);
            assertThat(new String(text)).isEqualToIgnoringCase(line.encode());
        } catch (MalformedException e) {
            assertThat(e.reason()).isNotBlank();
        }
    }

    @Provide
    Arbitrary<String> nearLines() {
        return Arbitraries.of(">MC ", " ", "1", "70000", "rx", "a=", "=", "%", "%4", "é", " *--------")
                .list()
                .ofMaxSize(10)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "1", tries = 2000)
    void anyTextGivesALineOrANamedRefusal(@ForAll("nearLines") String text) {
        try {
            assertThat(Line.decode(Line.Sender.HOST, ">MC " + text + " *--------")
                            .verb())
                    .isNotEmpty();
        } catch (MalformedException e) {
            assertThat(e.reason()).isNotBlank();
        }
    }

    @Example
    void onlyAPersonMayLeaveOutTheCrc() throws MalformedException {
        assertThat(Line.decode(Line.Sender.HOST, ">MC 1 hello *--------").verb())
                .isEqualTo("hello");
        assertThatThrownBy(() -> Line.decode(Line.Sender.AGENT, "<MC 1 ok t=0 n=0 *--------"))
                .hasMessage("wrong CRC");
    }

    @Example
    void theExamplesInTheManualAreRight() throws IOException, MalformedException {
        List<String> examples = Files.readAllLines(Path.of("docs/agent-protocol.md")).stream()
                .filter(text -> text.matches("[<>]MC .*"))
                .toList();

        assertThat(examples).isNotEmpty();
        for (String text : examples) {
            assertThat(Line.decode(text.startsWith(">") ? Line.Sender.HOST : Line.Sender.AGENT, text)
                            .encode())
                    .isEqualTo(text);
        }
    }
}
