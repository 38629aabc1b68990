package dev.meshcert.run.toy;

import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.MoveGenerator;
import java.util.List;

public final class ToyMoves implements MoveGenerator {
    @Override
    public List<String> opening(Dice dice) {
        return List.of("the device answers 1");
    }

    @Override
    public String next(Dice dice) {
        return dice.oneIn(3)
                ? dice.logUniform(1, 500) + " ms pass"
                : dice.oneIn(10)
                        ? "the device is asked to dance"
                        : "the device is sent " + (ToyProtocol.HIGH + dice.below(10));
    }
}
