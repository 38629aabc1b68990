package dev.meshcert.rig.container;

import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.rig.Transport;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An agent on a container's UDP port. Each opening starts a new container, and the image is built only once. */
public final class ContainerTransport implements Transport {
    /** Where the image comes from. */
    public sealed interface Source {}

    /** An image that the engine has, or can pull. */
    public record Image(String name) implements Source {}

    /** A Dockerfile, whose folder is the build's context. */
    public record Dockerfile(Path file) implements Source {}

    /**
     * What the rig file says.
     *
     * @param arguments these replace the image's own, if there are any
     * @param log the file that gets all that the containers print
     * @param publishOn the address of the engine's machine on which the agent's port is published
     * @param startMillis how long a build or pull and the start may take
     */
    public record Spec(
            Source source,
            int port,
            List<String> arguments,
            Optional<Path> log,
            Optional<String> publishOn,
            long startMillis) {}

    private final Spec spec;
    private @Nullable ContainerEngine engine;
    private @Nullable String image;

    public ContainerTransport(Spec spec) {
        if (ContainerTransport.class.getResource("/org/testcontainers/Testcontainers.class") == null) {
            throw new UsageException("a container rig needs org.testcontainers:testcontainers 2 on the class path");
        }
        this.spec = spec;
    }

    @Override
    public LineChannel open(long patience) {
        return ContainerChannel.start(engine(), image(), spec);
    }

    private ContainerEngine engine() {
        if (engine == null) {
            engine = ContainerEngine.connect();
        }
        return engine;
    }

    private String image() {
        if (image == null) {
            image = DeviceImages.prepare(engine().client(), spec.source(), spec.startMillis());
        }
        return image;
    }

    @Override
    public List<RigCheck> checks() {
        return List.of(new RigCheck("engine", () -> engine().description()), new RigCheck("image", this::image));
    }

    @Override
    public String advice() {
        return "Check that the agent in the container listens on 0.0.0.0:" + spec.port() + ", not on its loopback.";
    }

    @Override
    public boolean opensCopies() {
        return true;
    }
}
