package dev.meshcert.umesh.contract;

import dev.meshcert.device.Fields;
import dev.meshcert.umesh.wire.Crc16;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.PacketCodec;
import java.util.List;
import java.util.stream.Stream;

/** What can be declared about a uMesh device. */
public final class Terms {
    public static final String UORP = "uorp";

    public static final String REACTION = "reaction";
    public static final String TID_ROTATION = "tid-rotation";
    public static final String TID_GRACE = "tid-grace";
    public static final String DISCOVERY = "discovery";
    public static final String BEACON = "beacon";

    public static final String TID_MIN = "tid-min";
    public static final String TID_MAX = "tid-max";
    public static final String MAX_LENGTH = "max-length";
    public static final String L3_KEY_EXCHANGE = "l3-key-exchange";
    public static final String L3_UORP = "l3-uorp";
    public static final String LABEL_PARAMETER = "label-parameter";
    public static final String ADDRESS = "address";
    public static final String KEY = "key";

    public static final String DIALECT = "umesh.dialect";
    public static final String PLUMCORE = "plumcore";
    public static final String CRC16 = "umesh.crc16";
    public static final String CRC16_ORDER = "umesh.crc16-order";
    public static final String HIGH_FIRST = "high-first";
    public static final String LOW_FIRST = "low-first";
    public static final String FIRST_RREQ = "umesh.first-rreq";
    public static final String CHECKED = "checked";

    private static final List<String> MODES =
            Stream.of(Mode.values()).map(mode -> "mode" + mode).toList();

    private Terms() {}

    public static String capability(Mode mode) {
        return MODES.get(mode.number());
    }

    public static Dialect dialect(Fields settings) {
        return settings.find(DIALECT).filter(PLUMCORE::equals).isPresent() ? Dialect.PLUMCORE : Dialect.DRAFT;
    }

    public static PacketCodec packetCodec(Fields settings) {
        String name = settings.find(CRC16).orElse("");
        Crc16 crc16 = Stream.of(Crc16.values())
                .filter(each -> each.toString().equals(name))
                .findFirst()
                .orElse(Crc16.XMODEM);
        return new PacketCodec(
                dialect(settings),
                crc16,
                settings.find(CRC16_ORDER).filter(LOW_FIRST::equals).isPresent());
    }
}
