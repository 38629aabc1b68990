package dev.meshcert.mle.contract;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Envelope;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.TlvNumbering;
import org.jspecify.annotations.Nullable;

/**
 * What all nodes of one network must share, besides the key.
 *
 * @param securityLevel 0 where MLE security is not in use
 */
public record Network(
        int port,
        Ipv6Address siteGroup,
        TlvNumbering numbering,
        int securityLevel,
        Bytes keyIdentifier,
        int challengeLength) {
    /** The hop limit that proves that no router has forwarded a message (section 12). */
    public static final int HOP_LIMIT = 255;

    /** MAX_RESPONSE_DELAY_TIME of section 7, in milliseconds. */
    public static final long MAX_RESPONSE_DELAY = 1000;

    /** No network can use a shorter link timeout, in milliseconds, so a smaller declaration excuses nothing. */
    public static final long SHORTEST_LINK_TIMEOUT = 2000;

    public static Network of(Claims claims) {
        return new Network(
                (int) claims.settings().number(Names.PORT),
                Ipv6Address.parse(claims.settings().text(Names.SITE_GROUP)),
                TlvNumbering.named(claims.settings().text(Names.TLV_NUMBERS)),
                (int) claims.values().number(Names.SECURITY_LEVEL),
                claims.values().bytes(Names.KEY_IDENTIFIER),
                (int) claims.values().number(Names.CHALLENGE_LENGTH));
    }

    /** Whether section 7 lets a link configuration message or an Advertisement go there. */
    public static boolean isOneHopDestination(Ipv6Address address) {
        return address.isLinkLocalUnicast()
                || address.equals(Ipv6Address.ALL_NODES)
                || address.equals(Ipv6Address.ALL_ROUTERS);
    }

    public boolean isSecured() {
        return securityLevel != 0;
    }

    /** Whether messages have a MIC. */
    public boolean isAuthenticated() {
        return isSecured() && securityLevel != AuxHeader.ENCRYPTION_ONLY;
    }

    /** The auxiliary header of a message with this counter; none without security. */
    public @Nullable AuxHeader header(FrameCounter counter) {
        return isSecured() ? new AuxHeader(securityLevel, counter, keyIdentifier) : null;
    }

    public Envelope envelope(Ipv6Address source, Ipv6Address destination) {
        return new Envelope(source, destination, HOP_LIMIT, port, port, false);
    }
}
