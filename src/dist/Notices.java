import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Node;

/**
 * Writes THIRD-PARTY.txt from the libraries that go into the jar: what each one's pom declares, and every licence and
 * notice file that it carries. Arguments: the output, the folder of standard texts, Maven's local repository, and the
 * class path.
 */
public final class Notices {
    private static final Pattern LEGAL_FILE = Pattern.compile(
            "(?i)(.*/)?([^/]*(licen[cs]e|notice|copying|copyright)[^/]*|AL2\\.0|LGPL2\\.1)(?<!\\.class)");

    /** Licences that ask for their text in every copy, by what poms call them. Many jars leave the text out. */
    private static final Map<String, String> STANDARD_TEXTS = Map.of(
            "(?i).*\\bMIT\\b.*", "MIT.txt",
            "(?i).*(BSD.2|2.clause).*", "BSD-2-Clause.txt");

    private final Path standardTexts;
    private final Path repository;
    private final Map<String, Integer> numberOfText = new LinkedHashMap<>();

    private Notices(Path standardTexts, Path repository) {
        this.standardTexts = standardTexts;
        this.repository = repository;
    }

    public static void main(String[] arguments) throws Exception {
        Notices notices =
                new Notices(Path.of(arguments[1]), Path.of(arguments[2]).toRealPath());
        Map<String, Path> jars = new TreeMap<>();
        for (String entry : arguments[3].split(File.pathSeparator)) {
            if (entry.endsWith(".jar")) {
                jars.put(notices.coordinates(Path.of(entry)), Path.of(entry));
            }
        }
        Files.writeString(Path.of(arguments[0]), notices.of(jars));
    }

    private String of(Map<String, Path> jars) throws Exception {
        StringBuilder out = new StringBuilder("""
                Third-party software in meshcert.jar

                These terms cover the libraries, not meshcert. Each library is listed with its Maven coordinates, under
                which its sources are published too. The numbered texts follow the list. A bundled Java runtime has its
                own notices, in lib/runtime/legal.
                """);
        for (Map.Entry<String, Path> jar : jars.entrySet()) {
            out.append('\n').append(jar.getKey()).append('\n');
            describe(jar.getValue())
                    .forEach(line -> out.append("  ").append(line).append('\n'));
        }
        numberOfText.forEach((text, number) -> out.append("\n\n======== Text " + number + " ========\n\n" + text));
        return out.append('\n').toString();
    }

    private List<String> describe(Path jar) throws Exception {
        List<Node> poms = pomAndParents(coordinates(jar));
        List<String> licences = inherited(poms, "licenses/license", "name", "url");
        List<String> lines = new ArrayList<>();
        inherited(poms, "", "url").forEach(home -> lines.add("Home: " + home));
        List<String> authors = inherited(poms, "organization", "name");
        authors = authors.isEmpty() ? inherited(poms, "developers/developer", "name") : authors;
        if (!authors.isEmpty()) {
            lines.add("By: " + String.join(", ", authors));
        }
        for (String licence : licences) {
            lines.add("Licence: " + licence);
            for (Map.Entry<String, String> standard : STANDARD_TEXTS.entrySet()) {
                if (licence.matches(standard.getKey())) {
                    lines.add("Its terms: " + cite(Files.readAllBytes(standardTexts.resolve(standard.getValue()))));
                }
            }
        }
        List<String> carried = legalFiles(jar);
        if (licences.isEmpty() && carried.isEmpty()) {
            throw new IllegalStateException(jar + " names no licence, so it cannot be bundled");
        }
        lines.addAll(carried);
        return lines;
    }

    private List<String> legalFiles(Path jar) throws IOException {
        List<String> lines = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.isDirectory() && LEGAL_FILE.matcher(entry.getName()).matches()) {
                    lines.add(entry.getName() + ": "
                            + cite(zip.getInputStream(entry).readAllBytes()));
                }
            }
        }
        return lines;
    }

    private String cite(byte[] content) {
        String text = new String(content, StandardCharsets.UTF_8);
        if (text.contains("\ufffd")) {
            text = new String(content, StandardCharsets.ISO_8859_1);
        }
        return "text "
                + numberOfText.computeIfAbsent(text.replace("\r", "").stripTrailing(), t -> numberOfText.size() + 1);
    }

    /** From its place in the repository: GROUP/ARTIFACT/VERSION/FILE. */
    private String coordinates(Path jar) throws IOException {
        Path place = repository.relativize(jar.getParent().toRealPath());
        int depth = place.getNameCount();
        String group = place.subpath(0, depth - 2).toString().replace(File.separatorChar, '.');
        return group + ":" + place.getName(depth - 2) + ":" + place.getName(depth - 1);
    }

    private List<Node> pomAndParents(String coordinates) throws Exception {
        String[] parts = coordinates.split("[: ]");
        Path file = repository.resolve(
                Path.of(parts[0].replace('.', '/'), parts[1], parts[2], parts[1] + "-" + parts[2] + ".pom"));
        Node pom = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement();
        List<Node> poms = new ArrayList<>(List.of(pom));
        for (String parent : inherited(List.of(pom), "parent", "groupId", "artifactId", "version")) {
            poms.addAll(pomAndParents(parent));
        }
        return poms;
    }

    /** A line of these fields for each element at a path, from the first pom that has any. */
    private static List<String> inherited(List<Node> poms, String path, String... fields) {
        for (Node pom : poms) {
            List<Node> elements = List.of(pom);
            for (String name : path.isEmpty() ? new String[0] : path.split("/")) {
                elements = elements.stream()
                        .flatMap(node -> children(node, name).stream())
                        .toList();
            }
            List<String> lines = elements.stream()
                    .map(element -> line(element, fields))
                    .filter(line -> !line.isEmpty())
                    .toList();
            if (!lines.isEmpty()) {
                return lines;
            }
        }
        return List.of();
    }

    private static String line(Node element, String... fields) {
        List<String> words = new ArrayList<>();
        for (String field : fields) {
            children(element, field)
                    .forEach(child -> words.add(child.getTextContent().strip().replaceAll("\\s+", " ")));
        }
        words.removeIf(word -> word.contains("${"));
        return String.join(" ", words).strip();
    }

    private static List<Node> children(Node parent, String name) {
        List<Node> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child.getNodeName().equals(name)) {
                found.add(child);
            }
        }
        return found;
    }
}
