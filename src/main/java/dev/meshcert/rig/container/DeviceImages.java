package dev.meshcert.rig.container;

import java.nio.file.Path;
import org.testcontainers.images.RemoteDockerImage;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.utility.DockerImageName;

/** Gets the engine a device's image. */
final class DeviceImages {
    private DeviceImages() {}

    /** Returns the image's name. */
    static String prepare(ContainerTransport.Source source, long timeoutMillis) {
        if (source instanceof ContainerTransport.Dockerfile dockerfile) {
            Path file = dockerfile.file().toAbsolutePath().normalize();
            // The image stays, under a name that is the same for each build of this file, as the next build's cache.
            String name = "localhost/meshcert-device:" + Integer.toHexString(file.hashCode());
            return EngineCalls.call(
                    "cannot build " + dockerfile.file(),
                    timeoutMillis,
                    () -> new ImageFromDockerfile(name, false)
                            .withDockerfile(file)
                            .get());
        }
        String name = ((ContainerTransport.Image) source).name();
        return EngineCalls.call(
                "cannot get the image " + name,
                timeoutMillis,
                () -> new RemoteDockerImage(DockerImageName.parse(name)).get());
    }
}
