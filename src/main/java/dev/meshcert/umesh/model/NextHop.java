package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Tid;

/** A next hop, and the label that it gave. */
record NextHop(Neighbour neighbour, long label) {
    boolean isNamed(Tid dtid, long out) {
        return label == out && neighbour.hasHad(dtid);
    }

    @Override
    public String toString() {
        return neighbour + " with label " + label;
    }
}
