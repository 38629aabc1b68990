package dev.meshcert.rig.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.command.InspectContainerResponse;
import com.github.dockerjava.api.exception.DockerException;
import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.HostConfig;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the suite reaches the agent in a container. The agent obeys anyone, so it is offered no further than needed. */
sealed interface AgentRoute {
    void configure(HostConfig container, ExposedPort port);

    /** Empty if the container has ended already. */
    Optional<InetSocketAddress> address(InspectContainerResponse container, ExposedPort port);

    /** The port is published on one address of the engine's machine. */
    record Published(String on, InetAddress reachedAt) implements AgentRoute {
        @Override
        public void configure(HostConfig container, ExposedPort port) {
            container.withPortBindings(new PortBinding(Ports.Binding.bindIp(on), port));
        }

        @Override
        public Optional<InetSocketAddress> address(InspectContainerResponse container, ExposedPort port) {
            return Stream.ofNullable(container
                            .getNetworkSettings()
                            .getPorts()
                            .getBindings()
                            .get(port))
                    .flatMap(Arrays::stream)
                    .findFirst()
                    .map(binding -> new InetSocketAddress(reachedAt, Integer.parseInt(binding.getHostPortSpec())));
        }
    }

    /** The suite runs in another container of the engine, so the device joins its network and publishes nothing. */
    record SharedNetwork(String name) implements AgentRoute {
        @Override
        public void configure(HostConfig container, ExposedPort port) {
            container.withNetworkMode(name);
        }

        @Override
        public Optional<InetSocketAddress> address(InspectContainerResponse container, ExposedPort port) {
            return container.getNetworkSettings().getNetworks().values().stream()
                    .flatMap(network -> Stream.ofNullable(network.getIpAddress()))
                    .filter(address -> !address.isEmpty())
                    .findFirst()
                    .map(address -> new InetSocketAddress(address, port.getPort()));
        }
    }

    /** The address to publish on, if the rig file gives one, wins. */
    static AgentRoute to(ContainerEngine engine, Optional<String> publishOn) throws UnknownHostException {
        Optional<String> network = publishOn.isPresent() ? Optional.empty() : ownNetwork(engine.client());
        if (network.isPresent()) {
            return new SharedNetwork(network.get());
        }
        String override = Objects.requireNonNullElse(System.getenv("TESTCONTAINERS_HOST_OVERRIDE"), "")
                .strip();
        Optional<String> machine = !override.isEmpty()
                ? Optional.of(override)
                : engine.host().matches("(unix|npipe):.*")
                        ? Optional.empty()
                        : Optional.ofNullable(URI.create(engine.host()).getHost());
        InetAddress address = InetAddress.getByName(machine.or(() -> publishOn).orElse("127.0.0.1"));
        return new Published(
                publishOn.orElse(address.getHostAddress()),
                address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address);
    }

    /** The network of the container that this process runs in, if it is one of this engine's and has its own. */
    private static Optional<String> ownNetwork(DockerClient client) {
        String hostName = systemFile("/proc/sys/kernel/hostname").strip();
        // A container's host name is the start of its id, unless it was given one. Its mounts then still show the id.
        Stream<String> mounted = Pattern.compile("containers/(\\p{XDigit}{64})/(userdata/)?hostname ")
                .matcher(systemFile("/proc/self/mountinfo"))
                .results()
                .map(match -> match.group(1));
        return Stream.concat(mounted, Stream.of(hostName).filter(name -> name.matches("\\p{XDigit}{12}")))
                .flatMap(id -> inspect(client, id).stream())
                .flatMap(own -> own.getNetworkSettings().getNetworks().keySet().stream())
                .filter(name -> !name.equals("host") && !name.equals("none"))
                .findFirst();
    }

    private static Optional<InspectContainerResponse> inspect(DockerClient client, String id) {
        try {
            return Optional.of(client.inspectContainerCmd(id).exec());
        } catch (DockerException ofAnotherEngine) {
            return Optional.empty();
        }
    }

    private static String systemFile(String path) {
        try (BufferedReader in = Files.newBufferedReader(Path.of(path), ISO_8859_1)) {
            return in.lines().collect(Collectors.joining("\n"));
        } catch (IOException notLinux) {
            return "";
        }
    }
}
