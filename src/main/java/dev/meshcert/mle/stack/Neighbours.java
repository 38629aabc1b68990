package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Names;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The neighbour table. When it is full, the longest-silent neighbour without a link makes room. */
public class Neighbours {
    static final int CAPACITY = 128;

    private final Node node;

    /** By EUI-64, as the nonce has it; the last one heard comes last. */
    private final Map<Long, Neighbour> table = new LinkedHashMap<>();

    public Neighbours(Node node) {
        this.node = node;
    }

    public Optional<Neighbour> find(Ipv6Address address) {
        return Optional.ofNullable(table.get(address.eui64()));
    }

    public boolean isLinked(Ipv6Address address) {
        return find(address).filter(Neighbour::receiveState).isPresent();
    }

    /** Whether the neighbour has shown that it is there, and no recording. */
    public boolean isProven(Ipv6Address address) {
        return find(address).filter(Neighbour::transmitState).isPresent();
    }

    protected int capacity() {
        return CAPACITY;
    }

    protected boolean mayBeForgotten(Neighbour neighbour) {
        return !neighbour.receiveState();
    }

    /** Notes that a neighbour has just spoken, and gives its entry. */
    public Neighbour heard(Ipv6Address address) {
        Neighbour neighbour = table.remove(address.eui64());
        if (neighbour == null) {
            neighbour = new Neighbour(node, address);
        }
        if (table.size() == capacity()) {
            table.values().stream().filter(this::mayBeForgotten).findFirst().ifPresent(table.values()::remove);
        }
        table.put(address.eui64(), neighbour);
        neighbour.heard();
        return neighbour;
    }

    /** Under a new key no old message can be replayed, and a neighbour may start its counter again. */
    void forgetAll() {
        table.clear();
    }

    public boolean hasRoomForLink() {
        int links = 0;
        for (Neighbour neighbour : table.values()) {
            links += neighbour.receiveState() ? 1 : 0;
        }
        return links < node.value(Names.MAX_LINKS);
    }

    /** Those that are still heard: first the ones with a link, and then the most recent. */
    List<Neighbour> present() {
        Deque<Neighbour> linked = new ArrayDeque<>();
        Deque<Neighbour> others = new ArrayDeque<>();
        for (Neighbour neighbour : table.values()) {
            if (!neighbour.isSilent()) {
                (neighbour.receiveState() ? linked : others).addFirst(neighbour);
            }
        }
        linked.addAll(others);
        return List.copyOf(linked);
    }

    int size() {
        return table.size();
    }
}
