package dev.meshcert.run.cucumber;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.net.spi.URLStreamHandlerProvider;
import org.jspecify.annotations.Nullable;

/** The JUnit Platform opens a feature by URL only. This scheme hands it the very text that the catalogue read. */
public final class FeatureUrls extends URLStreamHandlerProvider {
    static final String SCHEME = "meshcert-feature";

    @Override
    public @Nullable URLStreamHandler createURLStreamHandler(String scheme) {
        return scheme.equals(SCHEME) ? new Handler() : null;
    }

    private static final class Handler extends URLStreamHandler {
        @Override
        protected URLConnection openConnection(URL location) {
            return new URLConnection(location) {
                @Override
                public void connect() {}

                @Override
                public InputStream getInputStream() {
                    return new ByteArrayInputStream(ExecutionState.ofThisThread()
                            .text(location.getPath())
                            .getBytes(UTF_8));
                }
            };
        }
    }
}
