package dev.meshcert.rig.container;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.exception.DockerClientException;
import com.github.dockerjava.api.exception.DockerException;
import com.github.dockerjava.api.exception.NotFoundException;
import java.nio.file.Path;
import java.util.Set;
import org.testcontainers.images.ParsedDockerfile;
import org.testcontainers.utility.DockerImageName;
import org.testcontainers.utility.ImageNameSubstitutor;

/** Gets the engine a device's image. */
final class DeviceImages {
    private DeviceImages() {}

    /** Returns the image's name. */
    static String prepare(DockerClient client, ContainerTransport.Source source, long timeoutMillis) {
        if (source instanceof ContainerTransport.Dockerfile dockerfile) {
            Path file = dockerfile.file().toAbsolutePath().normalize();
            return EngineCalls.call("cannot build " + dockerfile.file(), timeoutMillis, () -> build(client, file));
        }
        String name = ((ContainerTransport.Image) source).name();
        return EngineCalls.call(
                "cannot get the image " + name,
                timeoutMillis,
                () -> pull(client, ImageNameSubstitutor.instance().apply(DockerImageName.parse(name))));
    }

    private static String build(DockerClient client, Path file) throws InterruptedException {
        // A pull gets the credentials of a helper program, which a build does not.
        for (String base : new ParsedDockerfile(file).getDependencyImageNames()) {
            try {
                if (base.contains("/")) {
                    pull(client, DockerImageName.parse(base));
                }
            } catch (DockerException | DockerClientException | IllegalArgumentException e) {
                // If the build needs it, it says why it cannot have it.
            }
        }
        // The image stays, under a name that is the same for each build of this file, as the next build's cache.
        String name = "localhost/meshcert-device:" + Integer.toHexString(file.hashCode());
        client.buildImageCmd()
                .withDockerfile(file.toFile())
                .withTags(Set.of(name))
                .withForcerm(true)
                .start()
                .awaitImageId();
        return name;
    }

    /** Only if the engine lacks it. */
    private static String pull(DockerClient client, DockerImageName image) throws InterruptedException {
        image.assertValid();
        String name = image.asCanonicalNameString();
        try {
            client.inspectImageCmd(name).exec();
        } catch (NotFoundException absent) {
            client.pullImageCmd(image.getUnversionedPart())
                    .withTag(image.getVersionPart())
                    .start()
                    .awaitCompletion();
        }
        return name;
    }
}
