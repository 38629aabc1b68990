package dev.meshcert.protocol;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Overheard.Clarity;

/** Reads frames with a protocol's first codec, which is enough where there are no keys. */
final class CodecEavesdropper implements Eavesdropper {
    private final Protocol protocol;
    private final Profile profile;
    private final Codec codec;

    CodecEavesdropper(Protocol protocol, Profile profile) {
        this.protocol = protocol;
        this.profile = profile;
        this.codec = protocol.codecs().get(0);
    }

    @Override
    public Overheard read(Frame frame) {
        try {
            var unused = codec.decode(frame.data(), Fields.NONE, profile.settings());
            return Overheard.withoutKey(Clarity.DECODED);
        } catch (MalformedException e) {
            return Overheard.withoutKey(Clarity.MALFORMED);
        } catch (BadFieldException e) {
            return Overheard.withoutKey(Clarity.LOCKED);
        }
    }

    @Override
    public Watcher watcher() {
        return protocol.watcher(profile);
    }
}
