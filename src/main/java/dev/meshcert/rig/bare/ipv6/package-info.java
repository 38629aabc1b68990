/** UDP over IPv6 with control of each datagram's addresses and hop limit, which the JDK lacks. Linux only. */
@NullMarked
package dev.meshcert.rig.bare.ipv6;

import org.jspecify.annotations.NullMarked;
