package dev.meshcert.capture;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.Udp;
import java.util.Arrays;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;

/** Builds the packets of test captures, from the MLE message outwards. */
final class Layers {
    static final Bytes KEY = Bytes.fromHex("000102030405060708090a0b0c0d0e0f");
    static final Bytes OTHER_KEY = Bytes.fromHex("f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff");
    static final long ALICE = 0x0211_2233_4455_6601L;
    static final long BOB = 0x0211_2233_4455_6602L;
    static final int PORT = 19_788;
    static final Envelope TO_ALL = sentBy(ALICE, "ff02::1");

    private Layers() {}

    static Envelope sentBy(long eui64, String destination) {
        return new Envelope(Ipv6Address.linkLocal(eui64), Ipv6Address.parse(destination), 255, PORT, PORT, false);
    }

    /** Joins bytes and hex. */
    static Bytes join(Object... parts) {
        return Bytes.fromHex(
                String.join("", Arrays.stream(parts).map(String::valueOf).toList()));
    }

    static Bytes big(int size, long value) {
        return new ByteWriter().bigEndian(size, value).toBytes();
    }

    static Bytes little(int size, long value) {
        return new ByteWriter().littleEndian(size, value).toBytes();
    }

    /** A Link Request whose challenge is the given number. */
    static Bytes request(long challenge) {
        return join("00 0308", big(8, challenge));
    }

    static Bytes secured(Envelope envelope, Bytes key, long counter, Bytes body) {
        Bytes aux = join("0d", little(4, counter), "01");
        Bytes authenticated =
                join(envelope.source().bytes(), envelope.destination().bytes(), aux);
        return join("00", aux, ccm(key, envelope.source().eui64(), counter, authenticated, body));
    }

    /** A lawful message, which differs with its counter. */
    static Bytes message(Envelope envelope, long counter) {
        return secured(envelope, KEY, counter, request(counter));
    }

    static Bytes ipv6(Envelope envelope, long counter) {
        return Udp.packet(envelope, message(envelope, counter));
    }

    /** From 127.0.0.1 to itself. */
    static Bytes ipv4(int sourcePort, int destinationPort, Bytes payload) {
        return join(
                "4500",
                big(2, 28 + payload.length()),
                "0000 4000 40 11 0000 7f000001 7f000001",
                big(2, sourcePort),
                big(2, destinationPort),
                big(2, 8 + payload.length()),
                "abcd",
                payload);
    }

    static Bytes ethernet(int station, Bytes ipv6) {
        return join("333300000001 0200000000", big(1, station), "86dd", ipv6);
    }

    /** An 802.15.4 broadcast without its FCS. */
    static Bytes radio(long source, int sequence, Bytes lowpan) {
        return join("41c8", big(1, sequence), "cefa ffff", little(8, source), lowpan);
    }

    /** Alice's lawful message in a frame, with its counter as the sequence number. */
    static Bytes radio(int counter) {
        return radio(ALICE, counter, join("41", ipv6(TO_ALL, counter)));
    }

    /** At level 5, after a header that ends with the source address. */
    static Bytes linkSecured(Bytes header, long source, Bytes key, Bytes payload) {
        Bytes authenticated = join(header, "0d 07000000 01");
        return join(authenticated, ccm(key, source, 7, authenticated, payload));
    }

    static Bytes withFcs(Bytes frame) {
        int crc = 0;
        for (int i = 0; i < 8 * frame.length(); i++) {
            boolean feedback = ((crc ^ frame.at(i / 8) >> (i % 8)) & 1) != 0;
            crc = feedback ? crc >> 1 ^ 0x8408 : crc >> 1;
        }
        return join(frame, little(2, crc));
    }

    static Bytes ccm(Bytes key, long eui64, long counter, Bytes authenticated, Bytes plain) {
        byte[] nonce = join(big(8, eui64), big(4, counter), "05").toArray();
        CCMModeCipher cipher = CCMBlockCipher.newInstance(AESEngine.newInstance());
        cipher.init(true, new AEADParameters(new KeyParameter(key.toArray()), 32, nonce, authenticated.toArray()));
        cipher.processBytes(plain.toArray(), 0, plain.length(), null, 0);
        byte[] sealed = new byte[plain.length() + 4];
        try {
            cipher.doFinal(sealed, 0);
        } catch (InvalidCipherTextException e) {
            throw new AssertionError(e);
        }
        return Bytes.copyOf(sealed);
    }
}
