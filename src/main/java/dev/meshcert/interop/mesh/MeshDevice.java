package dev.meshcert.interop.mesh;

import dev.meshcert.device.Device;
import dev.meshcert.protocol.Profile;

/**
 * A device that can play a node.
 *
 * @param label as the matrix names it
 */
public record MeshDevice(String label, Device device, Profile profile) {}
