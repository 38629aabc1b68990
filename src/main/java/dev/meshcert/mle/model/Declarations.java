package dev.meshcert.mle.model;

import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.protocol.Profile;
import java.util.HashSet;
import java.util.Set;

/** What the device and its rig declare, read once, in the form that the rules need. Times are in milliseconds. */
final class Declarations {
    /** A time that is before all others, and still safe to subtract from. */
    static final long NEVER = Long.MIN_VALUE / 4;

    /** A device that declares no link-timeout may drop a silent neighbour all the same. */
    private static final long UNDECLARED_LINK_TIMEOUT = 5000;

    /** The neighbours that a device is taken to have room for, until it declares or shows more. */
    private static final int UNDECLARED_ROOM = 2;

    final Network network;
    final long tolerance;

    /** Whether no frame is lost, the device's past is known, and its events are heard. */
    final boolean reliable;

    /** After this, all that the device sends shows the effect of an input. */
    final long lag;

    /** Within this, any answer has come, be it to a multicast. */
    final long answerWindow;

    final long startup;
    final long requestGap;
    final long urt;
    final long mrt;
    final long mrc;
    final long linkTimeout;
    final long maxLinks;

    /** 0 for a device that does not advertise, or does not say how often. */
    final long advertisementInterval;

    final boolean endsSilentLinks;
    private final Set<String> capabilities = new HashSet<>();
    private final String parameters;

    Declarations(Profile profile) {
        Fields timers = profile.claims().timers();
        network = Network.of(profile.claims());
        profile.claims().capabilities().asMap().keySet().stream()
                .filter(profile::has)
                .forEach(capabilities::add);
        tolerance = profile.tolerance();
        reliable = profile.can(Controls.CONFIGURE);
        lag = profile.timer(Names.RESPONSE) + tolerance;
        answerWindow = lag + Network.MAX_RESPONSE_DELAY;
        startup = profile.timer(Names.STARTUP);
        requestGap = profile.timer(Names.REQUEST_GAP);
        urt = profile.timer(Names.URT);
        mrt = profile.timer(Names.MRT);
        mrc = profile.number(Names.MRC);
        linkTimeout =
                Math.max(Network.SHORTEST_LINK_TIMEOUT, timers.number(Names.LINK_TIMEOUT, UNDECLARED_LINK_TIMEOUT));
        endsSilentLinks = has(Names.LINK_TIMEOUT) && timers.has(Names.LINK_TIMEOUT);
        advertisementInterval = has(Names.ADVERTISEMENTS) ? timers.number(Names.ADVERTISEMENT, 0) : 0;
        maxLinks = profile.claims().values().number(Names.MAX_LINKS, UNDECLARED_ROOM);
        parameters = profile.value(Names.PARAMETERS);
    }

    boolean has(String capability) {
        return capabilities.contains(capability);
    }

    boolean hasParameter(int id) {
        return id < NetworkParameter.TITLES.size() && parameters.indexOf('0' + id) >= 0;
    }
}
