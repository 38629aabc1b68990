package dev.meshcert.rig.container;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Info;
import dev.meshcert.device.DeviceLostException;
import java.io.File;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Properties;
import org.testcontainers.dockerclient.DockerClientProviderStrategy;
import org.testcontainers.dockerclient.EnvironmentAndSystemPropertyClientProviderStrategy;
import org.testcontainers.utility.TestcontainersConfiguration;

/** The one container engine that the user has configured. */
final class ContainerEngine {
    private static final String UNIX = "unix://";
    private static final long PING_MILLIS = 5000;
    private static final long LOCAL_INFO_MILLIS = 60_000;
    private static final long REMOTE_INFO_MILLIS = 15_000;
    private static final String DEFAULT_HOST =
            File.separatorChar == '\\' ? "npipe:////./pipe/docker_engine" : "unix:///var/run/docker.sock";

    private ContainerEngine() {}

    /**
     * Checks that the engine answers, and describes it. Left to itself, Testcontainers would go on to try every other
     * engine that it can think of, so it is not called upon unless this succeeds.
     */
    static String connect() {
        String host = configure();
        String failure = "no container engine answers at " + host + " (start one, or set DOCKER_HOST)";
        boolean local = host.startsWith(UNIX);
        if (local) {
            EngineCalls.call(failure, PING_MILLIS, () -> ping(host.substring(UNIX.length())));
        }
        Info info = EngineCalls.call(failure, local ? LOCAL_INFO_MILLIS : REMOTE_INFO_MILLIS, ContainerEngine::ask);
        if (!"linux".equals(info.getOsType())) {
            throw new DeviceLostException("the container engine at " + host + " does not run Linux containers");
        }
        return "version " + info.getServerVersion() + " at " + host;
    }

    /** Changes Testcontainers' settings in memory only, and returns the engine's address. */
    private static String configure() {
        TestcontainersConfiguration configuration = TestcontainersConfiguration.getInstance();
        Properties settings = configuration.getUserProperties();
        String host = configuration.getEnvVarOrUserProperty("docker.host", DEFAULT_HOST);
        settings.setProperty("docker.host", host);
        settings.remove("tc.host");
        // Reusable containers need no reaper, whose image would have to be pulled. The rig removes its own.
        settings.setProperty("testcontainers.reuse.enable", "true");
        settings.putIfAbsent("pull.timeout", "5");
        return host;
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
    private static Info ask() throws IOException {
        try (DockerClient client = DockerClientProviderStrategy.getClientForConfig(
                new EnvironmentAndSystemPropertyClientProviderStrategy().getTransportConfig())) {
            return client.infoCmd().exec();
        }
    }
}
