package dev.meshcert.cli;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import java.util.Arrays;
import java.util.List;

/** Reads the features that a command will probably need, on the core that is idle while its options are parsed. */
final class FeaturePreloader implements Runnable {
    private final String[] arguments;

    private FeaturePreloader(String[] arguments) {
        this.arguments = arguments;
    }

    static void start(String[] arguments) {
        if (arguments.length > 0 && (arguments[0].equals("run") || arguments[0].equals("check"))) {
            Thread thread = new Thread(new FeaturePreloader(arguments), "feature preloader");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        try {
            List<Protocol> named = Arrays.stream(arguments)
                    .flatMap(argument -> Protocols.find(argument.replace("--protocol=", "")).stream())
                    .toList();
            (named.isEmpty() ? Protocols.all() : named).forEach(Catalog::of);
        } catch (RuntimeException | VirtualMachineError e) {
            // The command meets the same trouble when it asks for the features, and reports it.
        }
    }
}
