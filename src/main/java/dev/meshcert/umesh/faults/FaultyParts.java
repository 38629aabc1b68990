package dev.meshcert.umesh.faults;

import dev.meshcert.device.Platform;
import dev.meshcert.umesh.stack.LinkQuality;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.stack.Ranking;
import dev.meshcert.umesh.wire.Constraint;
import java.util.function.BiPredicate;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;

/** Builds a stack in which one of the parts is replaced. */
final class FaultyParts {
    private FaultyParts() {}

    static DeviceRecipe builtOf(Parts parts) {
        return DeviceRecipe.SOUND.builtOf(parts);
    }

    static DeviceRecipe drawingTids(ToLongFunction<Platform> source) {
        return builtOf(new Parts() {
            @Override
            public long drawTid(Platform platform) {
                return source.applyAsLong(platform);
            }
        });
    }

    static DeviceRecipe drawingIds(ToLongFunction<Platform> source) {
        return builtOf(new Parts() {
            @Override
            public long drawRequestId(Platform platform) {
                return source.applyAsLong(platform);
            }
        });
    }

    static DeviceRecipe labelling(LongUnaryOperator labelOfIndex) {
        return builtOf(new Parts() {
            @Override
            public long label(long index) {
                return labelOfIndex.applyAsLong(index);
            }
        });
    }

    static DeviceRecipe ranking(Ranking ranking) {
        return builtOf(new Parts() {
            @Override
            public Ranking ranking() {
                return ranking;
            }
        });
    }

    /** The predicate is also told whether the constraint does pass. */
    static DeviceRecipe passing(BiPredicate<Constraint, Boolean> verdict) {
        return ranking(new Ranking() {
            @Override
            public boolean passes(Constraint constraint) {
                return verdict.test(constraint, super.passes(constraint));
            }
        });
    }

    static DeviceRecipe comparing(LongUnaryOperator asRead) {
        return ranking(new Ranking() {
            @Override
            public long gain(Constraint copy, Constraint saved) {
                return super.gain(
                        copy.withValue(asRead.applyAsLong(copy.value())),
                        saved.withValue(asRead.applyAsLong(saved.value())));
            }
        });
    }

    static DeviceRecipe accumulating(int type, Predicate<Constraint> which, ToLongBiFunction<Long, LinkQuality> sum) {
        return ranking(new Ranking() {
            @Override
            public long accumulate(Constraint constraint, LinkQuality link) {
                return constraint.type() == type && which.test(constraint)
                        ? sum.applyAsLong(constraint.value(), link)
                        : super.accumulate(constraint, link);
            }
        });
    }

    static DeviceRecipe accumulating(int type, ToLongBiFunction<Long, LinkQuality> sum) {
        return accumulating(type, any -> true, sum);
    }

    /** Moves on a number that survives power cycles. */
    static long stored(Platform platform, long first, LongUnaryOperator next) {
        return Long.parseLong(platform.storage()
                .merge(
                        "number",
                        Long.toString(first),
                        (last, any) -> Long.toString(next.applyAsLong(Long.parseLong(last)))));
    }
}
