package dev.meshcert.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.device.agent.AgentServer;
import dev.meshcert.rig.channel.LineSplitter;
import dev.meshcert.testing.Pty;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;

/** The reference behind its agent on a pseudo-terminal. A script decides what happens to each line from the host. */
final class FakeBoard implements AutoCloseable {
    private final String protocol;
    private final Path path;
    private final Thread thread;
    private volatile Pty pty;
    private volatile boolean closed;
    private volatile int fifo = Integer.MAX_VALUE;
    private AgentServer agent;
    private int requests;

    FakeBoard(Path path, String protocol, BiConsumer<FakeBoard, String> script) {
        this.protocol = protocol;
        this.path = path;
        this.pty = new Pty(path);
        this.agent = new AgentServer(Benches.reference(protocol));
        LineSplitter splitter = new LineSplitter(line -> {
            requests++;
            script.accept(this, line);
        });
        this.thread = new Thread(() -> {
            while (!closed) {
                byte[] bytes = pty.read(20);
                splitter.feed(bytes, Math.min(bytes.length, fifo));
            }
        });
        thread.start();
    }

    /** Of the bytes that come at once, those past this many are lost. */
    void keepOnly(int bytes) {
        fifo = bytes;
    }

    /** How many lines have come, this one included. */
    int requests() {
        return requests;
    }

    List<String> replyTo(String request) {
        return agent.answer(request);
    }

    void answer(String request) {
        replyTo(request).forEach(line -> print(line + "\r\n"));
    }

    void print(String text) {
        pty.write(text.getBytes(ISO_8859_1));
    }

    void reboot() {
        agent = new AgentServer(Benches.reference(protocol));
    }

    void unplug() {
        pty.close();
    }

    void plugIn() {
        pty = new Pty(path);
    }

    @Override
    public void close() {
        closed = true;
        Benches.pause(30);
        pty.close();
    }
}
