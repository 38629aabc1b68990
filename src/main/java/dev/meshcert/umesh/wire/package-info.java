/** The bytes of uMesh: layer-2 packets in both dialects, and uORP messages. */
@NullMarked
package dev.meshcert.umesh.wire;

import org.jspecify.annotations.NullMarked;
