package dev.meshcert.report;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Changes a folder all or nothing: files are written to a hidden folder inside it, and moved once all are whole. */
final class Staging implements AutoCloseable {
    private final Path folder;
    private final Path area;
    private final Map<Path, Path> stagedByTarget = new LinkedHashMap<>();
    private final Deque<Move> moves = new ArrayDeque<>();

    private record Move(Path from, Path to) {}

    Staging(Path folder) throws IOException {
        this.folder = folder;
        makeFolder(folder);
        // Files.createTempDirectory would start a secure random source, which is slow.
        this.area = Files.createDirectory(folder.resolve(".meshcert-" + Long.toHexString(System.nanoTime())));
    }

    /** Writes what will become the file of this name, relative to the folder. */
    void add(String name, Content content) throws IOException {
        Path target = folder.resolve(name);
        if (Files.isDirectory(target)) {
            throw new FileSystemException(target.toString(), null, name + " is a folder");
        }
        Path staged = area.resolve("new-" + stagedByTarget.size());
        try (OutputStream out =
                new BufferedOutputStream(Files.newOutputStream(staged, StandardOpenOption.CREATE_NEW))) {
            content.writeTo(out);
        }
        stagedByTarget.put(target, staged);
    }

    /** Moves every file into place and removes the outdated ones. If a move fails, those before it are undone. */
    void commit(Collection<Path> outdated) throws IOException {
        try {
            for (Path file : outdated) {
                setAside(file);
            }
            for (Map.Entry<Path, Path> file : stagedByTarget.entrySet()) {
                Path parent = file.getKey().getParent();
                if (parent != null) {
                    makeFolder(parent);
                }
                setAside(file.getKey());
                move(file.getValue(), file.getKey());
            }
            moves.clear();
        } finally {
            while (!moves.isEmpty()) {
                Files.move(moves.peek().to(), moves.peek().from());
                moves.pop();
            }
        }
    }

    private static void makeFolder(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            Files.createDirectories(path);
        }
    }

    private void setAside(Path file) throws IOException {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            move(file, area.resolve("old-" + moves.size() + "-" + file.getFileName()));
        }
    }

    private void move(Path from, Path to) throws IOException {
        Files.move(from, to);
        moves.push(new Move(from, to));
    }

    @Override
    public void close() throws IOException {
        // After an undo that failed, the hidden folder holds the only copy of earlier files.
        if (moves.isEmpty()) {
            deleteFlat(area);
        }
    }

    /** Deletes a folder that holds only files. */
    static void deleteFlat(Path path) throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(path);
    }
}
