package dev.meshcert.interop.mesh;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Named nodes and their links, written as paths: {@code a - b - c, b - d}. */
public record Topology(List<String> nodes, List<Link> links) {
    /** Two neighbours. */
    public record Link(String a, String b) {}

    public static Topology parse(String text) {
        Set<String> nodes = new LinkedHashSet<>();
        List<Link> links = new ArrayList<>();
        for (String path : text.split(",", -1)) {
            List<String> names = List.of(path.strip().split("\\s+-\\s+", -1));
            if (names.size() < 2) {
                throw new IllegalArgumentException("'" + path.strip() + "' is no path, such as 'a - b'");
            }
            nodes.addAll(names);
            for (int i = 1; i < names.size(); i++) {
                Link link = new Link(names.get(i - 1), names.get(i));
                if (link.a.equals(link.b) || links.contains(link) || links.contains(new Link(link.b, link.a))) {
                    throw new IllegalArgumentException(link.a + " - " + link.b + " is a loop, or a second link");
                }
                links.add(link);
            }
        }
        return new Topology(List.copyOf(nodes), List.copyOf(links));
    }

    /** For each node, the index of the nearest of the origins. The earlier origin wins a tie. */
    Map<String, Integer> nearest(List<String> origins) {
        Map<String, Integer> nearest = new LinkedHashMap<>();
        origins.forEach(origin -> nearest.put(origin, nearest.size()));
        Deque<String> frontier = new ArrayDeque<>(origins);
        while (!frontier.isEmpty()) {
            String node = frontier.remove();
            for (Link link : links) {
                String other = link.a.equals(node) ? link.b : link.b.equals(node) ? link.a : node;
                if (nearest.putIfAbsent(other, nearest.get(node)) == null) {
                    frontier.add(other);
                }
            }
        }
        return nearest;
    }
}
