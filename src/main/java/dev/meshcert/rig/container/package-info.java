/** A device in a container. Only this package uses Testcontainers, and only once such a device is opened. */
@NullMarked
package dev.meshcert.rig.container;

import org.jspecify.annotations.NullMarked;
