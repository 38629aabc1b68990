package dev.meshcert.rig.container;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Info;
import java.io.File;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.testcontainers.dockerclient.DockerClientProviderStrategy;
import org.testcontainers.dockerclient.EnvironmentAndSystemPropertyClientProviderStrategy;
import org.testcontainers.utility.TestcontainersConfiguration;

/**
 * The one container engine that the user has configured. Testcontainers supplies the settings, the credentials and the
 * client. Its {@code DockerClientFactory} must not be used, nor anything built on it: that tries other engines, and
 * pulls helper images on conditions that a process cannot set for itself.
 */
record ContainerEngine(DockerClient client, String host, String version) {
    private static final String UNIX = "unix://";
    private static final long PING_MILLIS = 5000;
    private static final long LOCAL_INFO_MILLIS = 60_000;
    private static final long REMOTE_INFO_MILLIS = 15_000;
    private static final String DEFAULT_HOST =
            File.separatorChar == '\\' ? "npipe:////./pipe/docker_engine" : "unix:///var/run/docker.sock";

    static ContainerEngine connect() {
        TestcontainersConfiguration configuration = TestcontainersConfiguration.getInstance();
        String host = configuration.getEnvVarOrUserProperty("docker.host", DEFAULT_HOST);
        // This changes the setting in memory only.
        configuration.getUserProperties().setProperty("docker.host", host);
        String failure = "no container engine answers at " + host + " (start one, or set DOCKER_HOST)";
        boolean local = host.startsWith(UNIX);
        if (local) {
            EngineCalls.call(failure, PING_MILLIS, () -> ping(host.substring(UNIX.length())));
        }
        return EngineCalls.call(failure, local ? LOCAL_INFO_MILLIS : REMOTE_INFO_MILLIS, () -> ask(host));
    }

    // On a busy machine the engine's client takes longer to load than a missing engine should take to report.
    private static int ping(String socket) throws IOException {
        try (SocketChannel engine = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
            engine.write(US_ASCII.encode("GET /_ping HTTP/1.0\r\n\r\n"));
            return engine.read(ByteBuffer.allocate(1024));
        }
    }

    // This strategy is deprecated only as API: it is still the one that Testcontainers takes for docker.host.
    @SuppressWarnings("deprecation")
    private static ContainerEngine ask(String host) throws IOException {
        DockerClient client = DockerClientProviderStrategy.getClientForConfig(
                new EnvironmentAndSystemPropertyClientProviderStrategy().getTransportConfig());
        Info info = client.infoCmd().exec();
        if (!"linux".equals(info.getOsType())) {
            client.close();
            throw new IOException("the one there does not run Linux containers");
        }
        return new ContainerEngine(client, host, String.valueOf(info.getServerVersion()));
    }

    String description() {
        return "version " + version + " at " + host;
    }
}
