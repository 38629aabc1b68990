package dev.meshcert.rig.container;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.async.ResultCallback;
import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.command.InspectContainerResponse;
import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.Frame;
import com.github.dockerjava.api.model.HostConfig;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.rig.channel.ProcessChannel;
import dev.meshcert.rig.channel.UdpChannel;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Lines to one running container, with its log among them. */
final class ContainerChannel implements LineChannel {
    private static final String LABEL = "dev.meshcert.device";
    private static final long ENGINE_MILLIS = 10_000;

    private final String id = UUID.randomUUID().toString();
    private final DockerClient client;
    private final ContainerLog log;
    private final Thread remover = new Thread(this::removeAtExit, "container remover");
    private @Nullable UdpChannel udp;
    private volatile String containerId = "";
    private volatile boolean exited;

    private ContainerChannel(DockerClient client, ContainerLog log) {
        this.client = client;
        this.log = log;
    }

    static ContainerChannel start(ContainerEngine engine, String image, ContainerTransport.Spec spec) {
        ContainerChannel channel = new ContainerChannel(engine.client(), new ContainerLog(spec.log()));
        Shutdown.check();
        Runtime.getRuntime().addShutdownHook(channel.remover);
        try {
            Optional<InetSocketAddress> agent = EngineCalls.call(
                    "cannot start the container",
                    spec.startMillis(),
                    () -> channel.launch(image, spec, AgentRoute.to(engine, spec.publishOn())));
            channel.udp = agent.map(UdpChannel::to).orElse(null);
            return channel;
        } catch (DeviceLostException e) {
            channel.close();
            throw e;
        }
    }

    /** Returns the agent's address, unless the container has ended already. */
    private Optional<InetSocketAddress> launch(String image, ContainerTransport.Spec spec, AgentRoute route) {
        ExposedPort port = ExposedPort.udp(spec.port());
        HostConfig host = HostConfig.newHostConfig();
        route.configure(host, port);
        CreateContainerCmd creation = client.createContainerCmd(image)
                .withLabels(Map.of(LABEL, id))
                .withExposedPorts(port)
                .withHostConfig(host);
        if (!spec.arguments().isEmpty()) {
            creation.withCmd(spec.arguments());
        }
        containerId = creation.exec().getId();
        client.startContainerCmd(containerId).exec();
        followLog();
        return route.address(inspect(), port);
    }

    private void followLog() {
        client.logContainerCmd(containerId)
                .withStdOut(true)
                .withStdErr(true)
                .withFollowStream(true)
                .exec(new ResultCallback.Adapter<Frame>() {
                    @Override
                    public void onNext(Frame frame) {
                        log.append(frame.getPayload());
                    }

                    @Override
                    public void onComplete() {
                        exited = true;
                        super.onComplete();
                    }
                });
    }

    @Override
    public void send(String line) {
        if (udp != null) {
            udp.send(line);
        }
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        boolean over = exited;
        Optional<String> line = log.next();
        if (line.isEmpty() && udp != null) {
            line = udp.receive(timeoutMillis);
        }
        if (line.isEmpty() && over) {
            Long status = EngineCalls.call(
                    "the container is gone",
                    ENGINE_MILLIS,
                    () -> inspect().getState().getExitCodeLong());
            throw new DeviceLostException(
                    "the container exited with status " + status + ProcessChannel.quoteLast(log.lastLine()));
        }
        return line;
    }

    private InspectContainerResponse inspect() {
        return client.inspectContainerCmd(containerId).exec();
    }

    @Override
    public void close() {
        if (udp != null) {
            udp.close();
        }
        try {
            Runtime.getRuntime().removeShutdownHook(remover);
            EngineCalls.call("cannot remove the container", ENGINE_MILLIS, this::remove);
        } catch (IllegalStateException | DeviceLostException e) {
            // Either the program is ending and the hook removes it, or the engine is gone. The report matters more.
        }
    }

    private void removeAtExit() {
        Shutdown.awaitCommand();
        Thread removal = new Thread(this::remove);
        removal.setUncaughtExceptionHandler((thread, engineIsGone) -> {});
        removal.start();
        try {
            removal.join(ENGINE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Goes by the label, since a start that failed half-way leaves no id. Returns how many there were. */
    private int remove() {
        var containers = client.listContainersCmd()
                .withShowAll(true)
                .withLabelFilter(Map.of(LABEL, id))
                .exec();
        containers.forEach(container -> client.removeContainerCmd(container.getId())
                .withForce(true)
                .withRemoveVolumes(true)
                .exec());
        return containers.size();
    }
}
