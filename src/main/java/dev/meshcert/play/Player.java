package dev.meshcert.play;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.connection.TimedDevice;
import dev.meshcert.connection.TimedSession;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.Profile;
import dev.meshcert.results.FuzzResult.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Resets a device, plays moves on it under the eyes of the model, and tells whether it misbehaved. */
public final class Player {
    private final RecoveringConnection connection;

    private final Set<String> excused = new HashSet<>();
    private @Nullable TimedDevice current;

    /** The connection has a greeting. */
    public Player(RecoveringConnection connection) {
        this.connection = connection;
    }

    public Profile profile() {
        return connection.profile().orElseThrow();
    }

    /** Those of the play that is under way. */
    public long requests() {
        return current == null ? 0 : current.requests();
    }

    /** From now on, a breach of this rule is no symptom. */
    public void excuse(String requirement) {
        excused.add(requirement);
    }

    /**
     * Plays until the first symptom.
     *
     * @param name what the device was lost in, if it is
     * @param opening brings the device to the start of the moves, or throws as a step does that cannot
     */
    public <M> PlayResult<M> play(String name, long seed, Function<Session, Script<M>> opening)
            throws UnreadyException {
        Device open = connection.device().orElseThrow(() -> new UnreadyException(connection.whyAbandoned()));
        TimedSession timed = connection.begin(open, seed);
        TimedDevice device = timed.device();
        Session session = timed.session();
        current = device;
        Script<M> script = open(name, session, opening);
        List<M> played = new ArrayList<>();
        Symptom symptom = null;
        Breach breach = null;
        boolean lost = false;
        boolean cutShort = false;
        try {
            boolean answers = makeMoves(session, script, played) || script.finish();
            // A device that hangs misses deadlines too, and the hang is the cause.
            breach = answers ? breach(session) : null;
            if (!answers) {
                symptom = new Symptom(Kind.HANG, "the device does not answer a valid message");
            } else if (breach != null) {
                symptom = new Symptom(
                        Kind.UNLAWFUL_OUTPUT,
                        breach.requirement(),
                        "expected " + breach.expected() + "; got " + breach.got());
            }
            session.tidyUps().forEach(Runnable::run);
        } catch (DisturbedException e) {
            // After lost output the model knows too little to judge.
            symptom = symptom == null && e.rebooted() ? new Symptom(Kind.CRASH, e.reason()) : symptom;
            if (symptom == null && e.hung()) {
                symptom = new Symptom(Kind.HANG, e.reason());
            }
            cutShort = symptom == null;
        } catch (DeviceLostException e) {
            if (symptom == null && connection.recovers(name, e)) {
                throw new UnreadyException(e.reason(), e);
            }
            boolean timedOut = device.millisSinceLastAnswer()
                    >= connection.rig().timeouts().reply();
            connection.lost(name, e.reason(), 0);
            if (Shutdown.requested()) {
                throw new UnreadyException(connection.whyAbandoned());
            }
            if (e.rigFailed()) {
                throw new UnreadyException(e.reason(), e);
            }
            symptom = symptom == null ? new Symptom(timedOut ? Kind.HANG : Kind.CRASH, e.reason()) : symptom;
            lost = true;
        } catch (UnsupportedException | RefusedException e) {
            throw new UnreadyException("the probe cannot be sent: " + e.reason());
        }
        return new PlayResult<>(played, symptom, breach, lost, cutShort, session, device.requests(), device.millis());
    }

    private <M> Script<M> open(String name, Session session, Function<Session, Script<M>> opening)
            throws UnreadyException {
        try {
            session.factoryReset();
            return opening.apply(session);
        } catch (DeviceException e) {
            if (e instanceof DeviceLostException lost && !connection.recovers(name, lost)) {
                connection.lost(name, e.reason(), 0);
            }
            throw new UnreadyException(e.reason(), e);
        } catch (Unmet e) {
            throw new UnreadyException("expected " + e.expected() + ", got " + e.got());
        } catch (Undecided e) {
            throw new UnreadyException(e.reason(), e);
        }
    }

    /** Tells whether a breach ended them. */
    private <M> boolean makeMoves(Session session, Script<M> script, List<M> played) throws UnreadyException {
        while (breach(session) == null) {
            Optional<M> move = script.next();
            if (move.isEmpty()) {
                return false;
            }
            played.add(move.get());
            try {
                script.make(move.get());
            } catch (UnsupportedException | RefusedException | Unmet | Undecided e) {
                if (breach(session) == null) {
                    played.remove(played.size() - 1);
                }
            }
        }
        return true;
    }

    private @Nullable Breach breach(Session session) {
        for (Breach breach : session.breaches()) {
            if (!excused.contains(breach.requirement())) {
                return breach;
            }
        }
        return null;
    }
}
