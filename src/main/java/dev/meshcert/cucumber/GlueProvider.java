package dev.meshcert.cucumber;

import io.cucumber.core.backend.Backend;
import io.cucumber.core.backend.BackendProviderService;
import io.cucumber.core.backend.Container;
import io.cucumber.core.backend.Glue;
import io.cucumber.core.backend.Located;
import io.cucumber.core.backend.Lookup;
import io.cucumber.core.backend.Snippet;
import java.lang.reflect.Field;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Every Cucumber in the process loads this service. It does nothing unless the glue is one of meshcert's packages. */
public final class GlueProvider implements BackendProviderService {
    private static final String OWN_PACKAGES = "dev.meshcert.";

    @Override
    public Backend create(Lookup lookup, Container container, Supplier<ClassLoader> classLoader) {
        return new OnlyWhenAsked();
    }

    private static final class OnlyWhenAsked implements Backend {
        private @Nullable Glue toClear;

        @Override
        public void loadGlue(Glue glue, List<URI> paths) {
            if (paths.stream().anyMatch(OnlyWhenAsked::isOwn)) {
                new ScenarioGlue().addTo(glue);
                toClear = glue;
            }
        }

        private static boolean isOwn(URI path) {
            return (path.getSchemeSpecificPart().replace('/', '.') + ".").startsWith("." + OWN_PACKAGES);
        }

        // Only now has every backend loaded its glue.
        @Override
        public void buildWorld() {
            if (toClear != null) {
                removeStepClasses(toClear);
                toClear = null;
            }
        }

        /**
         * An IDE names the packages in which it finds a feature's steps. Cucumber then loads them, but could not build
         * their classes, and has no call that takes a definition back.
         */
        private static void removeStepClasses(Glue glue) {
            try {
                for (Field field : glue.getClass().getDeclaredFields()) {
                    if (field.trySetAccessible() && field.get(glue) instanceof List<?> definitions) {
                        definitions.removeIf(definition -> definition instanceof Located located
                                && located.getLocation().startsWith(OWN_PACKAGES));
                    }
                }
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void disposeWorld() {}

        @Override
        public @Nullable Snippet getSnippet() {
            return null;
        }
    }
}
