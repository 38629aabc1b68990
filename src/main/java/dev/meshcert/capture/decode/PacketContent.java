package dev.meshcert.capture.decode;

/** What a packet holds once its lower layers are gone. */
public sealed interface PacketContent permits Datagram, PortRecord {}
