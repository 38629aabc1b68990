package dev.meshcert.mle.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;

/** A UDP payload in one of the two formats of section 4, as far as it can be read without a key. */
public sealed interface Packet {
    int SUITE_802154 = 0;
    int SUITE_NONE = 255;

    Bytes encode();

    static Packet decode(Bytes payload) throws MalformedException {
        ByteReader in = new ByteReader(payload);
        int suite = in.u8("the security suite");
        if (suite == SUITE_NONE) {
            return new Plain(in.rest());
        }
        if (suite != SUITE_802154) {
            throw new MalformedException("security suite " + suite + " is unassigned");
        }
        AuxHeader header = AuxHeader.read(in);
        if (header.level() == 0) {
            throw new MalformedException("security level 0 secures nothing; such a message has suite 255");
        }
        if (in.remaining() <= header.micLength()) {
            throw new MalformedException("the message is cut short: " + in.remaining()
                    + " bytes cannot hold a command and a MIC of " + header.micLength());
        }
        return new Secured(header, in.rest());
    }

    /** A message with no security. */
    record Plain(Bytes body) implements Packet {
        @Override
        public Bytes encode() {
            return Bytes.of(SUITE_NONE).concat(body);
        }
    }

    /** A message that is secured as in 802.15.4. {@code sealed} is its body and its MIC. */
    record Secured(AuxHeader header, Bytes sealed) implements Packet {
        public static Secured seal(
                Bytes body, AuxHeader header, AesCcmKey key, Ipv6Address source, Ipv6Address destination) {
            return new Secured(header, key.seal(body, header, source, destination));
        }

        /** Authenticates and decrypts the body. */
        public Bytes open(AesCcmKey key, Ipv6Address source, Ipv6Address destination) throws MalformedException {
            return key.open(sealed, header, source, destination);
        }

        /** What a receiver that skipped the MIC would read. The keystream that encrypts also decrypts. */
        public Bytes unverifiedBody(AesCcmKey key, Ipv6Address source, Ipv6Address destination) {
            int length = sealed.length() - header.micLength();
            return key.seal(sealed.slice(0, length), header, source, destination)
                    .slice(0, length);
        }

        @Override
        public Bytes encode() {
            return header.write(new ByteWriter().u8(SUITE_802154)).bytes(sealed).toBytes();
        }
    }
}
