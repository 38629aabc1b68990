/** Both ends of the agent protocol, which docs/agent-protocol.md specifies. */
@NullMarked
package dev.meshcert.device.agent;

import org.jspecify.annotations.NullMarked;
