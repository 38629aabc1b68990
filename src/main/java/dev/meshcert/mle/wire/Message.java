package dev.meshcert.mle.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A command and its TLVs (section 5). Commands and TLVs that the draft does not assign are kept as they are. */
public record Message(int command, List<Tlv> tlvs) {
    public Message {
        tlvs = List.copyOf(tlvs);
    }

    public static Message of(Command command, Tlv... tlvs) {
        return new Message(command.code(), List.of(tlvs));
    }

    public static Message decode(Bytes body) throws MalformedException {
        ByteReader in = new ByteReader(body);
        int command = in.u8("the command type");
        List<Tlv> tlvs = new ArrayList<>();
        while (in.hasMore()) {
            int type = in.u8("a TLV's type");
            tlvs.add(new Tlv(type, in.take(in.u8("a TLV's length"), "a TLV's value")));
        }
        return new Message(command, tlvs);
    }

    public Bytes encode() {
        ByteWriter out = new ByteWriter().u8(command);
        tlvs.forEach(tlv -> out.u8(tlv.type()).u8(tlv.value().length()).bytes(tlv.value()));
        return out.toBytes();
    }

    public boolean is(Command kind) {
        return command == kind.code();
    }

    /** Whether it grants a link, with or without a request of its own. */
    public boolean accepts() {
        return is(Command.LINK_ACCEPT) || is(Command.LINK_ACCEPT_AND_REQUEST);
    }

    /** Whether it is a link configuration message or an Advertisement, which never leave the link. */
    public boolean isOneHop() {
        return command <= Command.ADVERTISEMENT.code();
    }

    public String title() {
        return Command.of(command).map(Command::title).orElseGet(() -> "Command " + command);
    }

    /** The value of the first TLV of a type. */
    public Optional<Bytes> find(int type) {
        for (Tlv tlv : tlvs) {
            if (tlv.type() == type) {
                return Optional.of(tlv.value());
            }
        }
        return Optional.empty();
    }

    public boolean has(int type) {
        return find(type).isPresent();
    }

    public boolean has(Predicate<Tlv> which) {
        for (Tlv tlv : tlvs) {
            if (which.test(tlv)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it has any TLV that has no place in an Update. */
    public boolean hasOtherThanParameters() {
        return has(tlv -> tlv.type() != Tlv.NETWORK_PARAMETER);
    }

    public List<Tlv> all(int type) {
        return tlvs.stream().filter(tlv -> tlv.type() == type).toList();
    }

    /** A copy with one more TLV at the end. */
    public Message with(Tlv tlv) {
        List<Tlv> longer = new ArrayList<>(tlvs);
        longer.add(tlv);
        return new Message(command, longer);
    }

    public Message without(int type) {
        List<Tlv> fewer = new ArrayList<>(tlvs);
        fewer.removeIf(tlv -> tlv.type() == type);
        return new Message(command, fewer);
    }

    /** A copy in which one TLV takes the place of all of its type. */
    public Message replacing(Tlv tlv) {
        return without(tlv.type()).with(tlv);
    }
}
