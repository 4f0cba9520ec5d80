package dev.jsse.internal.generation;

import java.time.Duration;
import java.util.Enumeration;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;

/** One side's session cache, which stays the same object and keeps its settings from one generation to the next. */
public final class ForwardingSessionContext implements SSLSessionContext {

    private volatile SSLSessionContext cache;

    public ForwardingSessionContext(SSLSessionContext cache, @Nullable Duration timeout) {
        this.cache = cache;
        if (timeout != null) {
            cache.setSessionTimeout(Math.toIntExact(timeout.toSeconds()));
        }
    }

    public synchronized void moveTo(SSLSessionContext next) {
        next.setSessionTimeout(cache.getSessionTimeout());
        next.setSessionCacheSize(cache.getSessionCacheSize());
        cache = next;
    }

    @Override
    public @Nullable SSLSession getSession(byte[] id) {
        return cache.getSession(id);
    }

    @Override
    public Enumeration<byte[]> getIds() {
        return cache.getIds();
    }

    @Override
    public synchronized void setSessionTimeout(int seconds) {
        cache.setSessionTimeout(seconds);
    }

    @Override
    public int getSessionTimeout() {
        return cache.getSessionTimeout();
    }

    @Override
    public synchronized void setSessionCacheSize(int size) {
        cache.setSessionCacheSize(size);
    }

    @Override
    public int getSessionCacheSize() {
        return cache.getSessionCacheSize();
    }
}
