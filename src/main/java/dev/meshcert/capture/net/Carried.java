package dev.meshcert.capture.net;

/** What a packet holds once its lower layers are gone. */
public sealed interface Carried permits Datagram, PortRecord {}
