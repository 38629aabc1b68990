package dev.meshcert.umesh.stack;

import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.Tid;
import org.jspecify.annotations.Nullable;

/** Where uORP hands its messages to layer 2. */
interface Outbox {
    /** Sends to one neighbour, or to all. A message that layer 2 cannot send is lost. */
    void send(@Nullable Tid dtid, RoutingMessage message);
}
