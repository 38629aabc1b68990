package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;

/** An 802.15.4 frame as it was sent, without its FCS, at a time on the device's clock. */
public record AirFrame(long time, boolean fromSuite, Bytes bytes) {}
