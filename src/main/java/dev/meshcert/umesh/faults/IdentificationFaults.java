package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.configured;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongFunction;

/** Defects in "Node identification": drawing and changing TIDs. */
final class IdentificationFaults {
    private IdentificationFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault("constant-tid", "UMESH-TID-1", "has the same TID at every power-up", drawing(platform -> 42)),
                new Fault(
                        "stored-tid",
                        "UMESH-TID-1",
                        "draws its TID once and keeps it across power cycles",
                        stored(tid -> tid)),
                new Fault(
                        "counting-tid",
                        "UMESH-TID-1",
                        "counts its one-byte TID up by 37 at each power-up",
                        stored(tid -> (tid + 36) % 127 + 1)),
                new Fault(
                        "unseeded-tid",
                        "UMESH-TID-1",
                        "draws TIDs from a generator that leaves the factory with a fixed seed",
                        drawing(platform ->
                                new SplittableRandom(kept(platform, 0, count -> count + 1)).nextLong(1, 1L << 32))),
                new Fault(
                        "four-tids",
                        "UMESH-TID-1",
                        "has two bits of entropy in its TID",
                        drawing(platform -> 1000 + platform.random().nextInt(4))),
                new Fault(
                        "changed-tid-is-stored",
                        "UMESH-TID-1",
                        "saves the first TID that it changes to, and starts with that ever after",
                        DeviceRecipe.tampered(SavesSecondTid::new).of(new Parts() {
                            @Override
                            public long drawTid(Platform platform) {
                                String stored = platform.storage().get("tid");
                                return stored == null ? super.drawTid(platform) : Long.parseLong(stored);
                            }
                        })),
                new Fault(
                        "tid-stored-with-keys",
                        "UMESH-TID-1",
                        "saves its TID with its first key, and starts with that ever after",
                        DeviceRecipe.tampered(() -> new KeyedTamper() {
                                    @Override
                                    void installed(KeySlot slot, Key key) {
                                        board().storage().put("tid", tid().toString());
                                    }
                                })
                                .of(new Parts() {
                                    @Override
                                    public long drawTid(Platform platform) {
                                        String stored = platform.storage().get("tid");
                                        return stored == null ? super.drawTid(platform) : Long.parseLong(stored);
                                    }
                                })),
                new Fault(
                        "never-rotates",
                        "UMESH-TID-2",
                        "ignores the period for changing its TID",
                        configured(fields -> fields.with(Field.ROTATION, 0))),
                new Fault(
                        "declares-no-rotation",
                        "UMESH-TID-2",
                        "declares that it never changes its TID",
                        configured(fields -> fields.with(Field.ROTATION, 0))
                                .claiming(claims -> claims.withTimer(Terms.TID_ROTATION, 0))),
                new Fault(
                        "fixed-rotation",
                        "UMESH-TID-2",
                        "changes its TID at a pace that cannot be slowed",
                        configured(fields ->
                                fields.with(Field.ROTATION, Math.min(2000, fields.number(Field.ROTATION, 0))))),
                new Fault(
                        "traffic-puts-off-rotation",
                        "UMESH-TID-2",
                        "runs its timers only after 3 s without a packet",
                        DeviceRecipe.tampered(() -> new PacketTamper() {
                            private long asleepUntil;

                            @Override
                            protected long stackDeadline() {
                                return Math.max(super.stackDeadline(), asleepUntil);
                            }

                            @Override
                            protected void received(Bytes frame) {
                                asleepUntil = board().now() + 3000;
                                super.received(frame);
                            }
                        })));
    }

    private static DeviceRecipe drawing(ToLongFunction<Platform> source) {
        return DeviceRecipe.designed(new Parts() {
            @Override
            public long drawTid(Platform platform) {
                return source.applyAsLong(platform);
            }
        });
    }

    private static DeviceRecipe stored(LongUnaryOperator next) {
        return drawing(platform -> kept(platform, platform.random().nextInt(1, 128), next));
    }

    /** Moves on a number that survives power cycles. */
    private static long kept(Platform platform, long first, LongUnaryOperator next) {
        String stored = platform.storage().get("tid");
        long value = stored == null ? first : next.applyAsLong(Long.parseLong(stored));
        platform.storage().put("tid", Long.toString(value));
        return value;
    }

    private static final class SavesSecondTid extends PacketTamper {

        @Override
        protected void reported(String event, Fields fields) {
            if (tids.size() == 2) {
                board().storage().put("tid", Long.toString(tid().value()));
            }
            super.reported(event, fields);
        }
    }
}
