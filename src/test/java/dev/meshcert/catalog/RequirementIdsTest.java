package dev.meshcert.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequirementIdsTest {
    @ParameterizedTest
    @CsvSource({
        "amp-2.4.4-1, AMP-2.4.4-1, true",
        "AMP-2.4.4-1, AMP-2.4.4-10, false",
        "AMP-2.4, AMP-2.4.4-10, true",
        "AMP-2.4, AMP-2.4-1, true",
        "MLE-1, MLE-12-1, false",
        "MLE-3-D1, MLE-3-d1, true",
        "'', MLE-3-d1, false"
    })
    void aSelectorIsAnIdOrAWholeSection(String selector, String id, boolean selects) {
        assertThat(RequirementIds.selects(selector, id)).isEqualTo(selects);
    }

    @Test
    void idsSortAsTheDraftReads() {
        assertThat(List.of("MLE-6-d1", "MLE-6.4-1", "MLE-6.10-d1", "MLE-8-2", "MLE-8-10", "MLE-8-d1", "MLE-12-1"))
                .isSortedAccordingTo(RequirementIds.ORDER);
    }
}
