package dev.meshcert.rig.container;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Info;
import dev.meshcert.device.DeviceLostException;
import java.io.File;
import java.io.IOException;
import java.util.Properties;
import org.testcontainers.dockerclient.DockerClientProviderStrategy;
import org.testcontainers.dockerclient.EnvironmentAndSystemPropertyClientProviderStrategy;
import org.testcontainers.utility.TestcontainersConfiguration;

/** The one container engine that the user has configured. */
final class Engine {
    private static final long ANSWER_MILLIS = 6000;
    private static final String DEFAULT_HOST =
            File.separatorChar == '\\' ? "npipe:////./pipe/docker_engine" : "unix:///var/run/docker.sock";

    private Engine() {}

    /**
     * Checks that the engine answers, and describes it. Left to itself, Testcontainers would go on to try every other
     * engine that it can think of, so it is not called upon unless this succeeds.
     */
    static String connect() {
        String host = configure();
        String failure = "no container engine answers at " + host + " (start one, or set DOCKER_HOST)";
        if (host.startsWith("unix://") && !new File(host.substring("unix://".length())).exists()) {
            throw new DeviceLostException(failure + ": there is no such socket");
        }
        Info info = Patiently.call(failure, ANSWER_MILLIS, Engine::ask);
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

    // This strategy is deprecated only as API: it is still the one that Testcontainers takes for docker.host.
    @SuppressWarnings("deprecation")
    private static Info ask() throws IOException {
        try (DockerClient client = DockerClientProviderStrategy.getClientForConfig(
                new EnvironmentAndSystemPropertyClientProviderStrategy().getTransportConfig())) {
            return client.infoCmd().exec();
        }
    }
}
