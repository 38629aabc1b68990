package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Scope;
import java.util.HexFormat;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * A CRC-32 over the verdicts and what they are about, whatever the file's layout. It shows an edit; it is no signature.
 * What it covers is part of the format, so an addition to the results stays out of it.
 */
final class ResultsChecksum {
    private final CRC32 crc = new CRC32();

    private ResultsChecksum() {}

    static String of(RunResult result) {
        ResultsChecksum sum = new ResultsChecksum();
        sum.add(result.verdict().label(), result.reason(), result.seed(), result.strict(), result.whole());
        sum.add(result.suiteVersion(), result.featuresDigest(), result.started(), result.rig(), result.troubles());
        Scope scope = result.scope();
        if (scope != null) {
            sum.add(new TreeMap<>(scope.digests()), scope.selectors());
            if (scope.shard() != null) {
                sum.add(scope.shard().index(), scope.shard().count());
            }
        }
        result.devices().forEach(sum::addDevice);
        result.requirements().forEach(sum::addRequirement);
        if (result.fuzz() != null) {
            result.fuzz().targets().forEach(target -> sum.add(target.name(), target.tries()));
            result.fuzz().findings().forEach(finding -> sum.add(finding.kind().label(), finding.file()));
        }
        if (result.interop() != null) {
            result.interop()
                    .matrices()
                    .forEach(matrix -> matrix.cells()
                            .forEach(cell -> sum.add(
                                    cell.row(), cell.column(), cell.verdict().label())));
        }
        return HexFormat.of().toHexDigits((int) sum.crc.getValue());
    }

    private void addDevice(DeviceResult device) {
        add(device.protocol(), device.name(), device.version(), device.clock());
        add(new TreeMap<>(device.capabilities()), new TreeMap<>(device.timers()), new TreeMap<>(device.settings()));
    }

    private void addRequirement(RequirementResult requirement) {
        add(requirement.id(), requirement.rule(), requirement.protocol(), requirement.statement());
        add(requirement.level(), requirement.verdict().label());
        if (requirement.declaration() != null) {
            add(requirement.declaration().met());
        }
        for (ScenarioResult scenario : requirement.scenarios()) {
            add(scenario.name(), scenario.verdict().label(), String.valueOf(scenario.seenIn()));
        }
    }

    private void add(Object... values) {
        for (Object value : values) {
            crc.update(Json.wellFormed(value.toString()).getBytes(UTF_8));
            crc.update(0);
        }
    }
}
