package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.FaultyParts.drawingTids;
import static dev.meshcert.umesh.faults.FaultyParts.stored;
import static dev.meshcert.umesh.faults.Tampers.afterActing;
import static dev.meshcert.umesh.faults.Tampers.configured;
import static dev.meshcert.umesh.faults.Tampers.onNewTid;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.device.Platform;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Parts;
import java.util.SplittableRandom;

/** Defects in "Node identification": drawing and changing TIDs. */
final class IdentificationFaults {
    private IdentificationFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-TID-1");
        faults.add("constant-tid", "has the same TID at every power-up").as(drawingTids(platform -> 42));
        faults.add("stored-tid", "draws its TID once and keeps it across power cycles")
                .as(drawingTids(platform -> stored(platform, platform.random().nextInt(1, 128), tid -> tid)));
        faults.add("counting-tid", "counts its one-byte TID up by 37 at each power-up")
                .as(drawingTids(
                        platform -> stored(platform, platform.random().nextInt(1, 128), tid -> (tid + 36) % 127 + 1)));
        faults.add("unseeded-tid", "draws TIDs from a generator that leaves the factory with a fixed seed")
                .as(drawingTids(
                        platform -> new SplittableRandom(stored(platform, 0, n -> n + 1)).nextLong(1, 1L << 32)));
        faults.add("four-tids", "has two bits of entropy in its TID")
                .as(drawingTids(platform -> 1000 + platform.random().nextInt(4)));
        faults.add("changed-tid-is-stored", "saves the first TID that it changes to, and starts with that ever after")
                .as(startingWithSaved(onNewTid(device -> {
                    if (device.tids.size() == 2) {
                        saveTid(device);
                    }
                })));
        faults.add("tid-stored-with-keys", "saves its TID with its first key, and starts with that ever after")
                .as(startingWithSaved(afterActing(Actions.INSTALL_KEY, (device, fields) -> saveTid(device))));

        faults.breaking("UMESH-TID-2");
        faults.add("never-rotates", "ignores the period for changing its TID")
                .as(configured(fields -> fields.with(Field.ROTATION, 0)));
        faults.add("declares-no-rotation", "declares that it never changes its TID")
                .as(configured(fields -> fields.with(Field.ROTATION, 0))
                        .claiming(claims -> claims.withTimer(Terms.TID_ROTATION, 0)));
        faults.add("fixed-rotation", "changes its TID at a pace that cannot be slowed")
                .as(configured(fields ->
                        fields.with(Field.ROTATION, Math.min(2000, fields.number(Field.ROTATION, 0)))));
        faults.add("traffic-puts-off-rotation", "runs its timers only after 3 s without a packet")
                .as(tampered(() -> new UmeshTamper() {
                    private long asleepUntil;

                    @Override
                    protected long stackDeadline() {
                        return Math.max(super.stackDeadline(), asleepUntil);
                    }

                    @Override
                    protected void received(TamperedPacket packet) {
                        asleepUntil = board().now() + 3000;
                        super.received(packet);
                    }
                }));
    }

    private static void saveTid(UmeshTamper device) {
        device.board().storage().put("tid", device.tid().toString());
    }

    private static DeviceRecipe startingWithSaved(DeviceRecipe saving) {
        return saving.builtOf(new Parts() {
            @Override
            public long drawTid(Platform platform) {
                String saved = platform.storage().get("tid");
                return saved == null ? super.drawTid(platform) : Long.parseLong(saved);
            }
        });
    }
}
