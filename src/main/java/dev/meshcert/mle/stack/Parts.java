package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.wire.AesCcmKey;

/** Builds the collaborators of a stack that can be replaced. */
public class Parts {
    public RandomChoices choices(Node node) {
        return new RandomChoices(node);
    }

    public OutgoingCounter counter(Node node) {
        return new OutgoingCounter(node.platform().storage());
    }

    public Neighbours neighbours(Node node) {
        return new Neighbours(node);
    }

    public Parameters parameters(Node node, Outbox outbox) {
        return new Parameters(node, outbox);
    }

    public Inbox inbox(Node node, Neighbours neighbours) {
        return new Inbox(node, neighbours);
    }

    public Requests requests(Node node, Outbox outbox, RandomChoices choices) {
        return new Requests(node, outbox, choices);
    }

    /** Section 4: the link layer has a key of its own. */
    public AesCcmKey linkLayerKey(Node node) {
        return new AesCcmKey(Bytes.random(node.platform().random(), AesCcmKey.LENGTH));
    }
}
