package dev.jsse.spring.boot.internal.components.jsse;

import dev.jsse.TlsSide;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Some libraries make their hooks by class name and pass them only text, so a setting carries a handle to its side. */
public final class SideHandles implements AutoCloseable {

    public static final String PREFIX = "jsse-context-";

    private static final Map<String, TlsSide> OPEN = new ConcurrentHashMap<>();

    private final Map<TlsSide, String> own = new ConcurrentHashMap<>();

    public static Optional<TlsSide> find(@Nullable Object handle) {
        return Optional.ofNullable(handle).map(OPEN::get);
    }

    public static SSLSocketFactory sockets(@Nullable String handle) throws SSLException {
        return find(handle)
                .orElseThrow(
                        () -> new SSLException("This URL was not secured by a running application's jdbc component"))
                .sslContext()
                .getSocketFactory();
    }

    /** It stays valid until this is closed. */
    public String handleOf(TlsSide side) {
        String handle = own.computeIfAbsent(side, unused -> PREFIX + UUID.randomUUID());
        OPEN.put(handle, side);
        return handle;
    }

    @Override
    public void close() {
        own.values().forEach(OPEN::remove);
    }
}
