package dev.meshcert.rig;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Version;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Variant;
import dev.meshcert.text.Suggestions;
import dev.meshcert.text.UsageException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The reference stack in this process, or one of its faults or variants.
 *
 * @param specimen a fault's name, the id that a fault breaks or a variant's name; empty for the plain reference
 */
public record ReferenceConnector(String specimen, Fields settings) implements Connector {
    @Override
    public boolean servesEveryProtocol() {
        return specimen.isEmpty();
    }

    @Override
    public boolean opensCopies() {
        return true;
    }

    @Override
    public Device connect(Optional<Protocol> wanted) {
        return simulate(wanted.orElseGet(this::owner));
    }

    public SimulatedDevice simulate(Protocol protocol) {
        if (specimen.isEmpty()) {
            return device(protocol, "meshcert reference", protocol.reference(Settings.of(protocol, settings)));
        }
        return find(protocol).orElseThrow(() -> unknown(List.of(protocol)));
    }

    private Protocol owner() {
        List<Protocol> owners = Protocols.all().stream()
                .filter(protocol -> find(protocol).isPresent())
                .toList();
        if (owners.size() > 1) {
            throw new UsageException("several protocols have a '" + specimen + "'; choose one with --protocol");
        }
        return owners.stream().findFirst().orElseThrow(() -> unknown(Protocols.all()));
    }

    private Optional<SimulatedDevice> find(Protocol protocol) {
        Settings chosen = Settings.of(protocol, settings);
        for (Variant variant : protocol.variants()) {
            if (variant.name().equalsIgnoreCase(specimen)) {
                return Optional.of(device(
                        protocol,
                        "meshcert variant " + variant.name(),
                        variant.firmware().apply(chosen)));
            }
        }
        for (ParserFault fault : protocol.parserFaults()) {
            if (fault.name().equalsIgnoreCase(specimen)) {
                return Optional.of(device(
                        protocol,
                        "meshcert fault " + fault.name(),
                        fault.firmware().apply(chosen)));
            }
        }
        return fault(protocol)
                .map(fault -> device(
                        protocol,
                        "meshcert fault " + fault.name(),
                        fault.firmware().apply(chosen)));
    }

    private Optional<Fault> fault(Protocol protocol) {
        List<Fault> faults = protocol.faults();
        return faults.stream()
                .filter(fault -> fault.name().equalsIgnoreCase(specimen)
                        || fault.requirement().equalsIgnoreCase(specimen))
                .findFirst()
                .or(() -> Catalog.of(protocol)
                        .rule(specimen)
                        .map(Rule::ids)
                        .flatMap(ids -> faults.stream()
                                .filter(fault -> ids.contains(fault.requirement()))
                                .findFirst()));
    }

    private UsageException unknown(List<Protocol> protocols) {
        List<String> known = protocols.stream()
                .flatMap(protocol -> Stream.concat(
                        protocol.faults().stream().flatMap(fault -> Stream.of(fault.name(), fault.requirement())),
                        Stream.concat(
                                protocol.parserFaults().stream().map(ParserFault::name),
                                protocol.variants().stream().map(Variant::name))))
                .toList();
        return new UsageException("no fault or variant '" + specimen + "' (see 'meshcert list faults')"
                + Suggestions.didYouMean(specimen, known));
    }

    private static SimulatedDevice device(Protocol protocol, String name, Firmware firmware) {
        return new SimulatedDevice(protocol.name(), name, Version.current(), firmware);
    }
}
