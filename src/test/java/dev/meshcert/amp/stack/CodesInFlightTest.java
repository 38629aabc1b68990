package dev.meshcert.amp.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.device.RefusedException;
import org.junit.jupiter.api.Test;

class CodesInFlightTest {
    @Test
    void onlyDestinationsThatOweAnAcknowledgementFillTheTable() {
        CodesInFlight codes = new CodesInFlight();
        int firstCode = codes.take(new Address(1));
        int secondCode = codes.take(new Address(2));
        for (int destination = 3; destination <= 256; destination++) {
            codes.take(new Address(destination));
        }
        assertThatThrownBy(() -> codes.take(new Address(257))).isInstanceOf(RefusedException.class);

        assertThat(codes.free(new Address(1), firstCode)).isTrue();
        codes.take(new Address(257));

        assertThat(codes.free(new Address(2), secondCode)).isTrue();
    }
}
