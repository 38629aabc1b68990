package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingCodec;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the device has declared, in uMesh's terms. */
public final class Declarations {
    /** Those that the specification defines best come first. */
    private static final List<Mode> CARRIERS = List.of(
            Mode.CRC16, Mode.PLAIN, Mode.CRC32, Mode.CHACHA_TAG4, Mode.CHACHA_TAG2, Mode.AES_TAG4, Mode.AES_TAG2);

    private final Profile profile;
    private final Dialect dialect;
    private final PacketCodec packets;
    private final Set<Mode> modes = EnumSet.noneOf(Mode.class);
    private final int uorpL3;

    public Declarations(Session session) {
        this.profile = session.profile();
        this.packets = Terms.packetCodec(profile.settings().fields());
        this.dialect = packets.dialect();
        this.uorpL3 = (int) profile.number(Terms.L3_UORP);
        Stream.of(Mode.values())
                .filter(mode -> profile.has(Terms.capability(mode)))
                .forEach(modes::add);
    }

    Dialect dialect() {
        return dialect;
    }

    PacketCodec packets() {
        return packets;
    }

    RoutingCodec messages() {
        return new RoutingCodec(dialect);
    }

    public boolean hasAgent() {
        return profile.can(Controls.CONFIGURE);
    }

    public boolean routes() {
        return profile.has(Terms.UORP);
    }

    public long reaction() {
        return profile.timer(Terms.REACTION);
    }

    /** Ends the scenario as not applicable if the device lacks the mode. */
    Mode mode(int number) {
        return Mode.of(number)
                .filter(this::has)
                .orElseThrow(() -> Undecided.notApplicable("the device does not declare mode " + number));
    }

    public boolean has(Mode mode) {
        return modes.contains(mode);
    }

    /** Those in which a packet can be offered all the same. */
    List<Mode> undeclaredModes() {
        return Stream.of(Mode.values())
                .filter(mode -> !has(mode) && (!mode.keyed() || profile.can(Actions.INSTALL_KEY)))
                .toList();
    }

    /** The mode for scenarios that are about something else. */
    public Mode carrier() {
        return CARRIERS.stream()
                .filter(this::has)
                .findFirst()
                .orElseThrow(() -> Undecided.inconclusive("the device declares no mode, so it cannot be spoken to"));
    }

    int uorpL3() {
        return uorpL3;
    }

    public int keyExchangeL3() {
        return (int) profile.number(Terms.L3_KEY_EXCHANGE);
    }

    /** Whether packets with this number reach the agent's {@code deliver} event. */
    public boolean delivers(int l3) {
        return !routes() || l3 != uorpL3();
    }

    /** A number for test data that fits one control byte. */
    int dataL3() {
        return IntStream.of(3, 2, 1)
                .filter(l3 -> delivers(l3) && l3 != keyExchangeL3())
                .findFirst()
                .orElseThrow();
    }

    int labelParameter() {
        return (int) profile.number(Terms.LABEL_PARAMETER);
    }
}
