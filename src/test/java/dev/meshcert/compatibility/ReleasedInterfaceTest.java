package dev.meshcert.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the names that scripts, features and firmware depend on to a list that only grows. */
class ReleasedInterfaceTest {
    private static final Path LIST = Path.of("src/test/resources/released/interface.txt");

    private static Set<String> released = Set.of();
    private static Set<String> offered = Set.of();

    @BeforeAll
    static void read() throws IOException {
        released = Set.copyOf(Files.readAllLines(LIST));
        offered = PublicInterface.lines();
    }

    @Test
    void nothingThatWasReleasedIsGone() {
        assertThat(difference(released, offered)).as("put these back").isEmpty();
    }

    @Test
    void everyAdditionIsListed() {
        assertThat(difference(offered, released)).as("add these to %s", LIST).isEmpty();
    }

    private static String difference(Set<String> all, Set<String> without) {
        Set<String> rest = new TreeSet<>(all);
        rest.removeAll(without);
        return String.join("\n", rest);
    }
}
