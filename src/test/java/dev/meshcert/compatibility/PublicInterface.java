package dev.meshcert.compatibility;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.StepPhrases;
import dev.meshcert.cli.Commands;
import dev.meshcert.interop.InteropCatalog;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Variant;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** All that a release promises to keep, as one line for each name. */
final class PublicInterface {
    private static final List<String> JAVA_PACKAGES = List.of(
            "dev.meshcert.bytes",
            "dev.meshcert.device",
            "dev.meshcert.protocol",
            "dev.meshcert.bench",
            "dev.meshcert.junit");
    private static final Set<String> OF_EVERY_OBJECT = Set.of("equals", "hashCode", "toString");

    private static final Path AGENT_SERVER = Path.of("src/main/java/dev/meshcert/device/agent/AgentServer.java");
    private static final Pattern VERB = Pattern.compile("case \"([a-z-]+)\"");

    private final Set<String> lines = new TreeSet<>();

    private PublicInterface() {}

    static Set<String> lines() throws IOException {
        PublicInterface offered = new PublicInterface();
        offered.add("command", Commands.withTheirOptions());
        Protocols.all().forEach(offered::addProtocol);
        offered.add("id", Catalog.ids(InteropCatalog.of(Protocols.all())).stream());
        offered.add("c", declarations(Files.readString(Path.of("rigs/agent/meshcert_agent.h"))));
        offered.add(
                "verb", VERB.matcher(Files.readString(AGENT_SERVER)).results().map(match -> match.group(1)));
        offered.addJava();
        return offered.lines;
    }

    private void add(String kind, Stream<String> names) {
        names.forEach(name -> lines.add(kind + " " + name));
    }

    private void addProtocol(Protocol protocol) {
        add("id", Catalog.ids(List.of(Catalog.of(protocol))).stream());
        add("step " + protocol.name(), StepPhrases.of(Catalog.of(protocol).stepsPackages()).stream());
        add("verb " + protocol.name(), protocol.reference(Settings.defaults(protocol)).actions().stream());
        add("fault " + protocol.name(), protocol.faults().stream().map(Fault::name));
        add("fault " + protocol.name(), protocol.parserFaults().stream().map(ParserFault::name));
        add("fault " + protocol.name(), protocol.variants().stream().map(Variant::name));
        protocol.vocabulary()
                .terms()
                .forEach(term -> lines.add(
                        term.kind().name().toLowerCase(Locale.ROOT) + " " + protocol.name() + " " + term.name()));
    }

    private static Stream<String> declarations(String header) {
        String code = header.substring(header.indexOf("extern \"C\" {"), header.indexOf("struct mc_agent {"))
                .replaceAll("(?s)/\\*.*?\\*/", "")
                .replaceAll("(?m)^#define (\\w+).*", "$1;")
                .replaceAll("(?m)^(#|extern).*|typedef struct \\{|}", "");
        return Arrays.stream(code.split(";", -1))
                .map(declaration -> declaration.strip().replaceAll("\\s+", " "))
                .filter(declaration -> !declaration.isEmpty());
    }

    private void addJava() {
        new ClassFileImporter()
                .importUrl(Protocol.class.getProtectionDomain().getCodeSource().getLocation()).stream()
                        .filter(type -> JAVA_PACKAGES.contains(type.getPackageName()))
                        .map(JavaClass::reflect)
                        .filter(type -> Modifier.isPublic(type.getModifiers()))
                        .forEach(type -> add("java", members(type)));
    }

    private static Stream<String> members(Class<?> type) {
        return Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Arrays::stream)
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .filter(member -> !member.isSynthetic() && !OF_EVERY_OBJECT.contains(member.getName()))
                .map(member ->
                        member.toString().replaceAll("public |final |dev\\.meshcert\\.|java\\.(lang|util)\\.", ""));
    }
}
