package dev.meshcert.rig.container;

import dev.meshcert.rig.channel.LineSplitter;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jspecify.annotations.Nullable;

/** What a container prints: lines for the scenario's trace, and all of it appended to a file. */
final class ContainerLog {
    private final Optional<Path> file;
    private final Queue<String> unread = new ArrayBlockingQueue<>(1024);
    private final LineSplitter splitter = new LineSplitter(this::add);
    private volatile String lastLine = "";
    private volatile @Nullable UsageException failure;

    ContainerLog(Optional<Path> file) {
        this.file = file;
        append(new byte[0]);
        requireWritten();
    }

    synchronized void append(byte[] bytes) {
        splitter.feed(bytes, bytes.length);
        try {
            if (file.isPresent()) {
                Files.createDirectories(file.get().toAbsolutePath().getParent());
                Files.write(file.get(), bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }
        } catch (IOException e) {
            failure = new UsageException("cannot write " + file.orElseThrow() + ": " + TextFiles.cause(e));
        }
    }

    private void add(String line) {
        lastLine = line;
        var unused = unread.offer(line);
    }

    Optional<String> next() {
        return Optional.ofNullable(unread.poll());
    }

    String lastLine() {
        return lastLine;
    }

    private void requireWritten() {
        UsageException failed = failure;
        if (failed != null) {
            throw failed;
        }
    }
}
