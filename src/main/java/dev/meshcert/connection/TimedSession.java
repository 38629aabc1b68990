package dev.meshcert.connection;

import dev.meshcert.bench.Session;

/** A session, with the device that counts its requests and times, and the seed that it really has. */
public record TimedSession(TimedDevice device, Session session, long seed) {}
