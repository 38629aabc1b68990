package dev.meshcert.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.catalog.Resources;
import dev.meshcert.text.Folders;
import dev.meshcert.text.Printable;
import dev.meshcert.text.TextFiles;
import dev.meshcert.vectors.Vector;
import dev.meshcert.vectors.VectorCheck;
import dev.meshcert.vectors.VectorFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "vectors",
        description = "Checks the codecs against golden vectors. Exits 1 if any disagrees.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert vectors my-vectors/")
final class VectorsCommand extends Subcommand {
    private static final int MESSAGE_LENGTH = 600;

    @Parameters(
            paramLabel = "FILE|DIR",
            description = "Vector files, or folders of them. Default: the bundled vectors.")
    List<Path> paths = new ArrayList<>();

    private int agreed;
    private int disagreed;

    @Override
    public Integer call() {
        if (paths.isEmpty()) {
            Resources.list("vectors", ".json").forEach(name -> check(name, new String(Resources.read(name), UTF_8)));
        }
        for (Path path : paths) {
            Folders.files(path, ".json")
                    .forEach(file -> check(file.toString(), TextFiles.read(file, VectorFile.LIMIT_MEBIBYTES)));
        }
        say("vectors: " + agreed + " passed, " + disagreed + " failed");
        return disagreed == 0 ? 0 : 1;
    }

    private void check(String name, String text) {
        for (Vector vector : VectorFile.parse(name, text)) {
            Optional<String> disagreement = VectorCheck.disagreement(vector);
            if (disagreement.isPresent()) {
                say("FAIL " + name + " " + vector.id() + ": "
                        + Printable.shortened(disagreement.get(), MESSAGE_LENGTH));
                disagreed++;
            } else {
                agreed++;
            }
        }
    }
}
