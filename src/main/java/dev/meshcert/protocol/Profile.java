package dev.meshcert.protocol;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.UnsupportedException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** All that scenarios may assume of a device: its greeting and its rig file, checked against the vocabulary. */
public final class Profile {
    private final Set<String> controls;
    private final List<String> notices = new ArrayList<>();
    private final Claims claims;
    private final Fields keys;
    private final long tolerance;
    private final boolean steppedClock;

    /**
     * Resolves the declarations.
     *
     * @param overrides from the rig file and the command line; they win over the greeting
     * @param tolerance milliseconds by which a time may be off
     */
    public Profile(Protocol protocol, Greeting greeting, Claims overrides, Fields keys, long tolerance) {
        Vocabulary vocabulary = protocol.vocabulary();
        Claims declared = greeting.claims().overriddenBy(overrides);
        this.controls = Set.copyOf(greeting.controls());
        this.claims = new Claims(
                resolve(vocabulary, Term.Kind.CAPABILITY, declared.capabilities()),
                resolve(vocabulary, Term.Kind.TIMER, declared.timers()),
                resolve(vocabulary, Term.Kind.VALUE, declared.values()),
                resolve(vocabulary, Term.Kind.SETTING, withoutForeign(protocol, declared.settings())));
        this.keys = keys;
        this.tolerance = tolerance;
        this.steppedClock = greeting.steppedClock();
    }

    /** The profile of a device that is only overheard and has declared nothing. */
    public static Profile ofStranger(Protocol protocol, Settings settings, Fields keys) {
        return ofStranger(protocol, Claims.NONE.withSettings(settings.fields()), keys);
    }

    /** Likewise, with what others claim of it. */
    public static Profile ofStranger(Protocol protocol, Claims claims, Fields keys) {
        Greeting silent = new Greeting(protocol.name(), "", "", false, Set.of(), Claims.NONE);
        return new Profile(protocol, silent, claims, keys, 0);
    }

    private static Fields withoutForeign(Protocol protocol, Fields settings) {
        return settings.without(settings.asMap().keySet().stream()
                .filter(name -> !Settings.ownerOf(name, protocol).name().equals(protocol.name()))
                .toArray(String[]::new));
    }

    private Fields resolve(Vocabulary vocabulary, Term.Kind kind, Fields declared) {
        Map<String, String> resolved = new LinkedHashMap<>();
        for (Term term : vocabulary.all(kind)) {
            if (term.fallback() != null) {
                resolved.put(term.name(), term.fallback());
            }
        }
        declared.asMap()
                .forEach((name, value) -> vocabulary
                        .problem(kind, name, value)
                        .ifPresentOrElse(
                                problem -> notices.add("ignored a declaration: " + problem),
                                () -> resolved.put(
                                        name.toLowerCase(Locale.ROOT),
                                        kind == Term.Kind.SETTING ? value.toLowerCase(Locale.ROOT) : value)));
        return Fields.of(resolved);
    }

    /** Whether the rig has a control: one of {@link dev.meshcert.device.Controls}, or an action. */
    public boolean can(String control) {
        return controls.contains(control)
                || (control.equals(Controls.LINK_LAYER) && controls.contains(Controls.CONFIGURE));
    }

    /** Ends the scenario as not run unless the rig has the control. */
    public void require(String control) {
        if (!can(control)) {
            throw UnsupportedException.lacking(control);
        }
    }

    /** Whether the device declares or has shown an optional feature. */
    public boolean has(String capability) {
        return claims.capabilities().number(capability) == 1;
    }

    /** Milliseconds. Without a declaration or a fallback, the scenario is not run. */
    public long timer(String name) {
        return Long.parseLong(declared(claims.timers().find(name), "timer", name));
    }

    /** Without a declaration or a fallback, the scenario is not run. */
    public String value(String name) {
        return declared(claims.values().find(name), "value", name);
    }

    public long number(String name) {
        return Long.parseLong(value(name));
    }

    /** A key from the rig file. Without it, the scenario is not run. */
    public Bytes key(String name) {
        return Bytes.fromHex(declared(keys.find(name), "key", name));
    }

    private static String declared(Optional<String> value, String kind, String name) {
        return value.orElseThrow(() -> new UnsupportedException(
                "needs the " + kind + " '" + name + "', which neither the device nor the rig file declares"));
    }

    public Fields keys() {
        return keys;
    }

    public Settings settings() {
        return new Settings(claims.settings());
    }

    /** Every declaration that holds, fallbacks included. */
    public Claims claims() {
        return claims;
    }

    /** Milliseconds by which a time may be off: 0 on a stepped clock. */
    public long tolerance() {
        return tolerance;
    }

    /** Whether the rig moves the clock, so that a long wait costs no time. */
    public boolean hasSteppedClock() {
        return steppedClock;
    }

    /** Declarations that were ignored, and why. */
    public List<String> notices() {
        return List.copyOf(notices);
    }
}
