package dev.meshcert.mle.wire;

import dev.meshcert.bytes.Bytes;
import java.util.Arrays;
import java.util.List;

/** The readings of sections 6.7, 6.10 and 11.3, which disagree on two TLV types. */
public enum TlvNumbering {
    REGISTRY("registry", 8, 9),
    /** Both TLVs have type 9, and their lengths tell them apart. */
    BODY("body", 9, 9),
    /** A later draft, which deployed stacks follow. A command replaces the request TLV. */
    DRAFT_06("draft-06", -1, 8);

    /** The command with which {@link #DRAFT_06} asks for parameters. */
    public static final int UPDATE_REQUEST = 6;

    private final String title;
    private final int requestType;
    private final int counterType;

    TlvNumbering(String title, int requestType, int counterType) {
        this.title = title;
        this.requestType = requestType;
        this.counterType = counterType;
    }

    public static TlvNumbering named(String title) {
        return Arrays.stream(values())
                .filter(numbering -> numbering.title.equalsIgnoreCase(title))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown TLV numbering '" + title + "'"));
    }

    public String title() {
        return title;
    }

    public Tlv frameCounter(FrameCounter counter) {
        return Tlv.ofNumber(counterType, FrameCounter.SIZE, counter.value());
    }

    public boolean isFrameCounter(Tlv tlv) {
        return tlv.type() == counterType && !isParameterRequest(tlv);
    }

    public boolean isParameterRequest(Tlv tlv) {
        return tlv.type() == requestType && tlv.value().isEmpty();
    }

    /** A message that asks for the network parameters: the carrier with one more TLV, or a command of its own. */
    public Message askingForParameters(Message carrier) {
        return this == DRAFT_06
                ? new Message(UPDATE_REQUEST, List.of())
                : carrier.with(new Tlv(requestType, Bytes.EMPTY));
    }

    public boolean asksForParameters(Message message) {
        return this == DRAFT_06 ? message.command() == UPDATE_REQUEST : message.has(this::isParameterRequest);
    }
}
