package dev.meshcert.rig.file;

import dev.meshcert.device.Device;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Holds a connector to the protocol that its rig file names, against which all in the file was checked. */
record SingleProtocolConnector(Path file, Protocol named, Connector inner) implements Connector {
    @Override
    public Device connect(Optional<Protocol> wanted) {
        if (wanted.isPresent() && !wanted.get().name().equals(named.name())) {
            throw new UsageException(file + " describes a device that speaks " + named.name() + ", not "
                    + wanted.get().name());
        }
        return inner.connect(protocol());
    }

    @Override
    public Device reconnect(Optional<Protocol> wanted) {
        return inner.reconnect(protocol());
    }

    @Override
    public Optional<Protocol> protocol() {
        return Optional.of(named);
    }

    @Override
    public long overheadMillis() {
        return inner.overheadMillis();
    }

    @Override
    public List<RigCheck> checks() {
        return inner.checks();
    }

    @Override
    public String advice() {
        return inner.advice();
    }

    @Override
    public boolean opensCopies() {
        return inner.opensCopies();
    }
}
