package dev.meshcert.report;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes a folder all or nothing: files are written to a hidden folder inside it, and moved once all are whole. */
final class AtomicFolderUpdate implements AutoCloseable {
    private final Path folder;
    private final Path area;
    private final List<Move> relocations = new ArrayList<>();
    private final List<Path> lastRemovals = new ArrayList<>();
    private final Set<Move> arrivals = new LinkedHashSet<>();
    private final Map<Path, Boolean> isNewSubfolder = new HashMap<>();
    private final Deque<Move> moves = new ArrayDeque<>();

    private record Move(Path from, Path to) {}

    private record Job(Path file, FileContent content) {}

    AtomicFolderUpdate(Path folder) throws IOException {
        this.folder = folder;
        makeFolder(folder);
        // Files.createTempDirectory would start a secure random source, which is slow.
        this.area = Files.createDirectory(folder.resolve(".meshcert-" + Long.toHexString(System.nanoTime())));
    }

    /**
     * Writes what will become these files, named relative to the folder. Two threads share the work, and both have
     * stopped by the time this returns or throws.
     */
    void add(Map<String, FileContent> files) throws IOException {
        Queue<Job> jobs = new ConcurrentLinkedQueue<>();
        for (Map.Entry<String, FileContent> file : files.entrySet()) {
            jobs.add(new Job(stage(file.getKey()), file.getValue()));
        }
        CompletableFuture<Void> helper = CompletableFuture.runAsync(() -> work(jobs));
        try {
            try {
                work(jobs);
            } finally {
                helper.join();
            }
        } catch (CompletionException | UncheckedIOException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof IOException failure) {
                    throw failure;
                }
            }
            throw e;
        }
    }

    /** Has the commit begin by moving a file that is there already. */
    void relocate(Path from, Path to) {
        relocations.add(new Move(from, to));
    }

    /** Has the commit end by removing a file or a whole folder. */
    void removeLast(Path path) {
        lastRemovals.add(path);
    }

    /** Where a file is written. Those of a subfolder that is not there yet arrive in one move. */
    private Path stage(String name) throws IOException {
        int slash = name.indexOf('/');
        if (slash > 0 && isNew(folder.resolve(name.substring(0, slash)))) {
            Path staged = area.resolve("folder-" + name);
            String top = name.substring(0, slash);
            if (arrivals.add(new Move(area.resolve("folder-" + top), folder.resolve(top)))
                    || slash != name.lastIndexOf('/')) {
                Files.createDirectories(staged.getParent());
            }
            return staged;
        }
        Path target = folder.resolve(name);
        if (Files.isDirectory(target)) {
            throw new FileSystemException(target.toString(), null, name + " is a folder");
        }
        Path staged = area.resolve("new-" + arrivals.size());
        arrivals.add(new Move(staged, target));
        return staged;
    }

    private boolean isNew(Path subfolder) {
        return isNewSubfolder.computeIfAbsent(subfolder, path -> Files.notExists(path, LinkOption.NOFOLLOW_LINKS));
    }

    private static void work(Queue<Job> jobs) {
        for (Job job = jobs.poll(); job != null; job = jobs.poll()) {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(job.file()))) {
                job.content().writeTo(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Moves every file into place and removes the outdated ones. If a move fails, those before it are undone. */
    void commit(Collection<Path> outdated) throws IOException {
        try {
            for (Move relocation : relocations) {
                place(relocation);
            }
            for (Path file : outdated) {
                setAside(file);
            }
            for (Move arrival : arrivals) {
                place(arrival);
            }
            for (Path path : lastRemovals) {
                setAside(path);
            }
            moves.clear();
            Stream.concat(outdated.stream(), relocations.stream().map(Move::from))
                    .map(Path::getParent)
                    .distinct()
                    .forEach(this::removeIfEmpty);
        } finally {
            while (!moves.isEmpty()) {
                Files.move(moves.peek().to(), moves.peek().from());
                moves.pop();
            }
        }
    }

    private void place(Move move) throws IOException {
        Path parent = move.to().getParent();
        if (parent != null) {
            makeFolder(parent);
        }
        if (!isNewSubfolder.getOrDefault(move.to(), false)) {
            setAside(move.to());
        }
        move(move.from(), move.to());
    }

    private void removeIfEmpty(@Nullable Path subfolder) {
        if (subfolder != null && !subfolder.equals(folder) && Files.isDirectory(subfolder, LinkOption.NOFOLLOW_LINKS)) {
            try {
                Files.delete(subfolder);
            } catch (IOException inUse) {
                // It still holds files.
            }
        }
    }

    private static void makeFolder(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            Files.createDirectories(path);
        }
    }

    private void setAside(Path file) throws IOException {
        if (Files.exists(file)) {
            move(file, area.resolve("old-" + moves.size() + "-" + file.getFileName() + ".old"));
        }
    }

    private void move(Path from, Path to) throws IOException {
        try {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (AtomicMoveNotSupportedException e) {
            // A subfolder may be a link to another disk.
            Files.move(from, to);
        }
        moves.push(new Move(from, to));
    }

    @Override
    public void close() throws IOException {
        // After an undo that failed, the hidden folder holds the only copy of earlier files.
        if (moves.isEmpty()) {
            deleteTree(area);
        }
    }

    /** Deletes a folder with all that is in it. Links are not followed. */
    static void deleteTree(Path path) throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            for (Path file : files.toList()) {
                try {
                    Files.delete(file);
                } catch (DirectoryNotEmptyException e) {
                    deleteTree(file);
                }
            }
        }
        Files.delete(path);
    }
}
