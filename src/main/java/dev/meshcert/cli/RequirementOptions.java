package dev.meshcert.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Option;

/** The choice of requirements. */
final class RequirementOptions {
    @Option(
            names = "--requirement",
            paramLabel = "ID",
            description = "An id, or a section such as MLE-8. May be repeated, or list several with commas.")
    List<String> given = new ArrayList<>();

    /** A list of empty items, as unset shell variables leave, stays as it is: it must match nothing, not everything. */
    List<String> selectors() {
        return given.stream()
                .flatMap(list -> {
                    List<String> items = Arrays.stream(list.split(","))
                            .filter(item -> !item.isBlank())
                            .toList();
                    return (items.isEmpty() ? List.of(list) : items).stream();
                })
                .toList();
    }
}
