package dev.meshcert.capture.decode;

/** What follows an 802.15.4 frame in a capture. */
enum Trailer {
    NONE(0, "have no FCS"),
    FCS_16(2, "end in an FCS of 16 bits"),
    FCS_32(4, "end in an FCS of 32 bits"),
    /** The signal strength, and a byte whose highest bit tells that the FCS was right. */
    TI_STATUS(2, "end in a TI radio's status bytes"),
    OTHER_16(2, "end in 2 bytes that are no FCS, so damage may go unseen"),
    OTHER_32(4, "end in 4 bytes that are no FCS, so damage may go unseen");

    final int size;
    final String phrase;

    Trailer(int size, String phrase) {
        this.size = size;
        this.phrase = phrase;
    }

    boolean isFcs() {
        return this == FCS_16 || this == FCS_32;
    }
}
