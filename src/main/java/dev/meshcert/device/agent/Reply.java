package dev.meshcert.device.agent;

import java.util.List;

/** A whole reply: its events in order, and its closing line. */
record Reply(List<Line> events, Line closing) {
    boolean is(String verb) {
        return closing.verb().equals(verb);
    }
}
