/** The layers between a captured packet and a protocol's message. */
@NullMarked
package dev.meshcert.capture.net;

import org.jspecify.annotations.NullMarked;
