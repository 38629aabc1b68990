package dev.meshcert.interop.mesh;

import dev.meshcert.bench.Moment;
import dev.meshcert.interop.medium.FrameDelivery;
import java.util.List;

/**
 * One entry in a mesh's history. A frame is in it once, as its sender's.
 *
 * @param passages for a frame, one for each node that it was meant to reach
 */
public record MeshEvent(String node, Moment moment, List<FrameDelivery> passages) {}
