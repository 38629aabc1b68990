package dev.meshcert.interop.mesh;

import java.util.List;
import java.util.function.IntFunction;

/**
 * Who plays in one cell of the matrix.
 *
 * @param underTest the devices in the first and the second role
 * @param filler makes a fresh reference node that suits the device in the role with this index
 */
public record CellDevices(List<MeshDevice> underTest, IntFunction<MeshDevice> filler) {}
