package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.TlsSide;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Drivers make their hooks by class name and pass them only text, so a URL carries a handle to its side. */
final class SideHandles {

    private static final AtomicLong LAST = new AtomicLong();
    private static final Map<String, TlsSide> SIDES = new ConcurrentHashMap<>();

    private SideHandles() {}

    static String open(TlsSide side) {
        String handle = String.valueOf(LAST.incrementAndGet());
        SIDES.put(handle, side);
        return handle;
    }

    static void close(String handle) {
        SIDES.remove(handle);
    }

    static Optional<TlsSide> find(@Nullable String handle) {
        return Optional.ofNullable(handle).map(SIDES::get);
    }

    static SSLSocketFactory sockets(@Nullable String handle) throws SSLException {
        return find(handle)
                .orElseThrow(
                        () -> new SSLException("This URL was not secured by a running application's jdbc component"))
                .sslContext()
                .getSocketFactory();
    }
}
