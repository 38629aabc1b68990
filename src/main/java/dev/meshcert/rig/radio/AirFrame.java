package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;

/**
 * An 802.15.4 frame as it was sent, without its FCS.
 *
 * @param resets how many factory resets came before it in its scenario
 * @param time on the device's clock
 */
public record AirFrame(int resets, long time, boolean fromSuite, Bytes bytes) {}
