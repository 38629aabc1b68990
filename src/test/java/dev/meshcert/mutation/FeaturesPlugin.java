package dev.meshcert.mutation;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.pitest.classinfo.ClassByteArraySource;
import org.pitest.help.PitHelpError;
import org.pitest.testapi.Configuration;
import org.pitest.testapi.TestGroupConfig;
import org.pitest.testapi.TestPluginFactory;
import org.pitest.testapi.TestSuiteFinder;
import org.pitest.testapi.TestUnitFinder;

/** Offers PIT the scenarios as its only tests. PIT's JUnit plugin would start Cucumber anew for each of them. */
public final class FeaturesPlugin implements TestPluginFactory, Configuration {
    @Override
    public String name() {
        return "features";
    }

    @Override
    public String description() {
        return "meshcert's scenarios as tests";
    }

    @Override
    public Configuration createTestFrameworkConfiguration(
            TestGroupConfig groups,
            ClassByteArraySource classes,
            Collection<String> excludedRunners,
            Collection<String> includedMethods) {
        return this;
    }

    /** Lower goes first, so PIT never looks for JUnit. */
    @Override
    public int priority() {
        return 1;
    }

    @Override
    public TestUnitFinder testUnitFinder() {
        return (type, listener) -> type == ScenarioUnit.class ? ScenarioUnit.ALL : List.of();
    }

    @Override
    public TestSuiteFinder testSuiteFinder() {
        return type -> List.of();
    }

    @Override
    public Optional<PitHelpError> verifyEnvironment() {
        return Optional.empty();
    }
}
