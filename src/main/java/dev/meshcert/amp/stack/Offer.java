package dev.meshcert.amp.stack;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;

/** What a potential parent has advertised. */
public record Offer(int link, Address parent, AddressSet addresses) {}
