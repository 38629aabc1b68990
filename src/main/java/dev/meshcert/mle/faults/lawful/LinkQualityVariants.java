package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.MessageEdits.complete;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.list;
import static dev.meshcert.mle.faults.MessageEdits.listingAddressee;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.faults.PagedLists;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.LinkQuality.Entry;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashMap;
import java.util.Map;

/** Section 6.8: whom a list names, how, and where it goes. */
public final class LinkQualityVariants {

    private LinkQualityVariants() {}

    public static void addTo(VariantList variants) {
        variants.add("short-addresses", "lists its neighbours by their short addresses")
                .tampering(ShortAddresses::new);
        variants.add("partial-lists", "never calls its list complete, and advertises to routers")
                .outgoing(is(Command.ADVERTISEMENT), LinkQualityVariants::partialToRouters);
        variants.add("rotating-lists", "lists eight neighbours in each Advertisement, in turn")
                .tampering(() -> new PagedLists(false));
        variants.add("lists-in-accepts", "puts the neighbour's record in each Link Accept and Request")
                .tampering(ListingInAccepts::new);
    }

    private static Datagram partialToRouters(Datagram datagram) {
        return complete(list -> false).apply(datagram.isMulticast() ? datagram.to(Ipv6Address.ALL_ROUTERS) : datagram);
    }

    private static final class ListingInAccepts extends MleTamper {
        @Override
        protected void sending(Frame frame, Datagram datagram) {
            Ipv6Address addressee = datagram.destination();
            boolean lists = datagram.message().is(Command.LINK_ACCEPT_AND_REQUEST)
                    && neighbours().isLinked(addressee);
            emit(lists ? listingAddressee(neighbours().isProven(addressee)).apply(datagram) : datagram);
        }
    }

    private static final class ShortAddresses extends MleTamper {
        private static final Bytes UNKNOWN = Bytes.of(0xff, 0xfe);

        private final Map<Bytes, Bytes> known = new HashMap<>();

        @Override
        protected void receiving(Frame frame, Datagram datagram) {
            datagram.message().all(Tlv.SOURCE_ADDRESS).stream()
                    .map(Tlv::value)
                    .filter(address -> address.length() == 2)
                    .forEach(address ->
                            known.put(LinkQuality.addressOf(datagram.source().eui64()), address));
            super.receiving(frame, datagram);
        }

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            emit(list(whole -> new LinkQuality(
                            whole.complete(),
                            2,
                            whole.entries().stream().map(this::shortened).toList()))
                    .apply(datagram));
        }

        private Entry shortened(Entry entry) {
            return new Entry(
                    entry.incoming(),
                    entry.outgoing(),
                    entry.priority(),
                    entry.idr(),
                    known.getOrDefault(entry.address(), UNKNOWN));
        }
    }
}
