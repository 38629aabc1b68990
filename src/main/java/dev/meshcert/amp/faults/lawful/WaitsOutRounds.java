package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.stack.Offer;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.device.Fields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A child that waits out each round, and breaks ties the other way. */
public final class WaitsOutRounds extends Parts {
    public WaitsOutRounds(Fields settings) {
        super(settings);
    }

    @Override
    public boolean choosesEarly() {
        return false;
    }

    @Override
    public Optional<Offer> choose(List<Offer> offers) {
        List<Offer> lastFirst = new ArrayList<>(offers);
        Collections.reverse(lastFirst);
        return super.choose(lastFirst);
    }
}
