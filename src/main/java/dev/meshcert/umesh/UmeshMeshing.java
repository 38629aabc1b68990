package dev.meshcert.umesh;

import dev.meshcert.device.Firmware;
import dev.meshcert.protocol.Meshing;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.stack.UmeshFirmware;
import java.util.List;

/** uMesh in mixed meshes. */
final class UmeshMeshing implements Meshing {
    @Override
    public String stepsPackage() {
        return "dev.meshcert.umesh.interop";
    }

    @Override
    public boolean hasSharedMedium() {
        return true;
    }

    @Override
    public List<String> networkValues() {
        return List.of(Terms.L3_KEY_EXCHANGE, Terms.L3_UORP, Terms.LABEL_PARAMETER);
    }

    @Override
    public Firmware companion(Settings settings, List<Profile> neighbours) {
        long slowest = neighbours.stream()
                .mapToLong(profile -> profile.timer(Terms.REACTION) + profile.tolerance())
                .max()
                .orElseThrow();
        return new UmeshFirmware(new Companion(neighbours.get(0), slowest), settings.fields());
    }

    private static final class Companion extends Parts {
        private final Profile nearest;
        private final long slowest;

        Companion(Profile nearest, long slowest) {
            this.nearest = nearest;
            this.slowest = slowest;
        }

        @Override
        public int keyExchangeL3() {
            return (int) nearest.number(Terms.L3_KEY_EXCHANGE);
        }

        @Override
        public int uorpL3() {
            return (int) nearest.number(Terms.L3_UORP);
        }

        @Override
        public int labelParameter() {
            return (int) nearest.number(Terms.LABEL_PARAMETER);
        }

        /** A request and its reply may each pass both devices. */
        @Override
        public long searchWait(int attempt) {
            return super.searchWait(attempt) + 4 * slowest;
        }
    }
}
