package dev.meshcert.bench;

/**
 * A point in a session, from which outputs are looked at.
 *
 * @param index how many outputs came before it
 * @param time the device's time there
 */
public record Mark(int index, long time) {}
