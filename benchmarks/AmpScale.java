import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.interop.medium.FrameRecipients;
import dev.meshcert.interop.medium.Medium;
import dev.meshcert.interop.medium.MediumListener;
import dev.meshcert.interop.medium.FrameDelivery;
import dev.meshcert.interop.medium.Station;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Boots one AMP domain of reference nodes, all at once, and then sends one datagram across it.
 *
 * <p>Usage: AmpScale join|flood SEED FRAME_BUDGET SHAPE:NODES... Prints a table row for each mesh. With {@code join}
 * it sends no datagram, and exits 1 unless every node has joined. A duplicate address always exits 1.
 */
public final class AmpScale implements MediumListener {
    private static final Pool DOMAIN = new Pool(new Address(1L << 48), 1L << 32);
    private static final long SLOT = 10;
    private static final int FIRST_FORWARDABLE_TYPE = 0xd0;

    /** Longer than two of the reference's rounds of requests, and than its discovery. */
    private static final long QUIET_MILLIS = 5000;

    private final Medium medium;
    private final long budget;
    private final List<Station> stations = new ArrayList<>();
    private final Map<Station, Address> addresses = new HashMap<>();
    private final Map<Address, Station> holders = new HashMap<>();
    private long frames;
    private long framesAtLastJoin;
    private long forwardedFrames;
    private long lastJoin;
    private long lastForward;
    private Station lastToJoin;
    private int duplicates;
    private boolean delivered;

    private AmpScale(long seed, long budget) {
        this.medium = new Medium(FrameRecipients.POINT_TO_POINT, SLOT, seed, this);
        this.budget = budget;
    }

    public static void main(String[] arguments) {
        boolean floods = arguments[0].equals("flood");
        long seed = Long.parseLong(arguments[1]);
        boolean sound = true;
        System.out.println("| Shape | Nodes | Joined | Duplicates | Frames to join | Mesh time | Host time |"
                + (floods ? " Frames for one datagram |" : ""));
        System.out.println("| --- ".repeat(floods ? 8 : 7) + "|");
        for (String mesh : List.of(arguments).subList(3, arguments.length)) {
            String shape = mesh.substring(0, mesh.indexOf(':'));
            int size = Integer.parseInt(mesh.substring(shape.length() + 1));
            AmpScale run = new AmpScale(seed, Long.parseLong(arguments[2]));
            long began = System.nanoTime();
            run.build(shape, size, new SplittableRandom(seed));
            run.join();
            String row = run.row(shape, (System.nanoTime() - began) / 1e9);
            System.out.println(floods ? row + " " + run.flood() + " |" : row);
            sound &= run.duplicates == 0 && (floods || run.addresses.size() == size);
        }
        System.exit(sound ? 0 : 1);
    }

    private void build(String shape, int size, SplittableRandom random) {
        Protocol amp = Protocols.named("amp");
        Firmware firmware = amp.reference(Settings.defaults(amp));
        int side = (int) Math.ceil(Math.sqrt(size));
        for (int i = 0; i < size; i++) {
            stations.add(medium.add("n" + i, new SimulatedDevice(amp.name(), "reference", "", firmware)));
        }
        for (int i = 1; i < size; i++) {
            switch (shape) {
                case "line" -> link(i, i - 1);
                case "tree" -> link(i, random.nextInt(i));
                case "sparse" -> {
                    link(i, random.nextInt(i));
                    if (i % 4 == 0) {
                        link(i, random.nextInt(i));
                    }
                }
                case "grid" -> {
                    link(i, i % side == 0 ? i - side : i - 1);
                    link(i, i < side ? i - 1 : i - side);
                }
                default -> throw new IllegalArgumentException("the shapes are line, tree, sparse and grid");
            }
        }
    }

    private void link(int a, int b) {
        if (stations.get(a).wireTo(stations.get(b)).isEmpty()) {
            medium.setCut(medium.lay(stations.get(a), stations.get(b)), false);
        }
    }

    private void join() {
        medium.start(stations.get(0), Agent.initialNode(DOMAIN));
        stations.subList(1, stations.size()).forEach(station -> medium.start(station, Fields.NONE));
        while (isJoining() && medium.now() < lastJoin + QUIET_MILLIS) {
            medium.runUntil(lastJoin + QUIET_MILLIS, () -> !isJoining());
        }
    }

    private boolean isJoining() {
        return addresses.size() < stations.size() && frames < budget;
    }

    private String row(String shape, double hostSeconds) {
        return String.format(
                Locale.ROOT,
                "| %s | %,d | %,d%s | %d | %,d | %.1f s | %.1f s |",
                shape,
                stations.size(),
                addresses.size(),
                frames < budget ? "" : " (budget spent)",
                duplicates,
                framesAtLastJoin,
                lastJoin / 1000.0,
                hostSeconds);
    }

    /** From the initial node to the last one that joined. */
    private String flood() {
        lastForward = medium.now();
        Fields datagram =
                Fields.of(Agent.DESTINATION, addresses.get(lastToJoin).hex()).with(Agent.DATA, "00");
        medium.act(stations.get(0), new Input.Action(Agent.SEND, datagram));
        while (forwardedFrames < budget && medium.now() < lastForward + QUIET_MILLIS) {
            medium.runUntil(lastForward + QUIET_MILLIS, () -> forwardedFrames >= budget);
        }
        return forwardedFrames >= budget
                ? String.format(Locale.ROOT, "over %,d", budget)
                : String.format(Locale.ROOT, "%,d%s", forwardedFrames, delivered ? "" : " (not delivered)");
    }

    @Override
    public void emitted(long time, Station station, Output output, List<FrameDelivery> passages) {
        if (output instanceof Output.Transmission sent) {
            frames++;
            if (sent.frame().data().at(0) >= FIRST_FORWARDABLE_TYPE) {
                forwardedFrames++;
                lastForward = time;
            }
        } else if (output instanceof Output.Event event) {
            delivered |= event.name().equals(Agent.DELIVER);
            if (event.name().equals(Agent.ADDRESS)) {
                moved(time, station, Agent.address(event.fields(), Agent.VALUE));
            }
        }
    }

    /** A temporary address does not count as having joined. */
    private void moved(long time, Station station, Address address) {
        holders.remove(addresses.remove(station), station);
        if (address.isAssignable()) {
            addresses.put(station, address);
            duplicates += holders.put(address, station) == null ? 0 : 1;
            lastJoin = time;
            lastToJoin = station;
            framesAtLastJoin = frames;
        }
    }
}
