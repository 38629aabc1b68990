package dev.meshcert.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** The one place that reads a user's text file: UTF-8, UTF-16 or UTF-32, with or without a mark, any line ending. */
public final class TextFiles {
    private static final int UNSPOOLED_BYTES = 1 << 20;

    private TextFiles() {}

    /**
     * Reads a file, with its line endings as {@code \n}.
     *
     * @throws UsageException when it is missing, unreadable, over the limit or not text
     */
    public static String read(Path file, int limitMebibytes) {
        if (Files.isDirectory(file)) {
            throw new UsageException(file + ": is a folder, not a file");
        }
        long limit = (long) limitMebibytes << 20;
        try (InputStream in = Files.newInputStream(file)) {
            long size = Files.size(file);
            byte[] content = size > limit ? null : readUpTo(limit, in, (int) Math.max(size, UNSPOOLED_BYTES));
            if (content == null) {
                throw new UsageException(file + ": larger than the limit of " + limitMebibytes + " MiB");
            }
            return decode(content, file.toString());
        } catch (IOException e) {
            throw new UsageException(file + ": " + cause(e));
        }
    }

    /** Null past the limit. A pipe or a device tells no size, so a long one goes to a file until its end is seen. */
    private static byte @Nullable [] readUpTo(long limit, InputStream in, int expected) throws IOException {
        byte[] piece = in.readNBytes(expected + 1);
        if (piece.length <= expected || piece.length > limit) {
            return piece.length > limit ? null : piece;
        }
        Path spool = Files.createTempFile("meshcert", ".txt");
        try {
            for (; piece.length > 0; piece = in.readNBytes(UNSPOOLED_BYTES)) {
                if (Files.size(spool) + piece.length > limit) {
                    return null;
                }
                Files.write(spool, piece, StandardOpenOption.APPEND);
            }
            return Files.readAllBytes(spool);
        } finally {
            Files.delete(spool);
        }
    }

    /** Why a file operation failed, in the system's words and without a class name. */
    public static String cause(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        String cause = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
        return cause == null ? "input or output failed" : cause;
    }

    public static String decode(byte[] content, String name) {
        Charset charset = charsetOf(content);
        ByteBuffer bytes = ByteBuffer.wrap(content);
        try {
            String text = charset.newDecoder().decode(bytes).toString();
            int start = 0;
            while (text.startsWith("\ufeff", start)) {
                start++;
            }
            return text.substring(start).replace("\r\n", "\n").replace('\r', '\n');
        } catch (CharacterCodingException e) {
            long line = 1
                    + new String(content, 0, bytes.position(), charset)
                            .chars()
                            .filter(c -> c == '\n')
                            .count();
            throw new UsageException(name + ":" + line + ": not " + charset + " text; save the file as UTF-8");
        }
    }

    // Every format here starts with a mark or an ASCII character, so the zeros give the encoding away.
    private static Charset charsetOf(byte[] b) {
        if (b.length >= 4 && b[0] == 0 && b[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (b.length >= 4 && b[2] == 0 && b[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (b.length >= 2 && (b[0] == 0 || (b[0] == (byte) 0xfe && b[1] == (byte) 0xff))) {
            return StandardCharsets.UTF_16BE;
        }
        if (b.length >= 2 && (b[1] == 0 || (b[0] == (byte) 0xff && b[1] == (byte) 0xfe))) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
