package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.ForwardingContextSpi;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** Makes no engine until a check has passed. Undertow has no hook between its builder and the first connection. */
final class CheckedContext extends ForwardingContextSpi {

    private final SSLContext context;
    private volatile @Nullable Runnable check;

    private CheckedContext(SSLContext context, Runnable check) {
        super(() -> context);
        this.context = context;
        this.check = check;
    }

    static SSLContext of(SSLContext context, Runnable check) {
        return new CheckedContext(context, check).toContext();
    }

    private SSLContext checked() {
        Runnable due = check;
        if (due != null) {
            due.run();
            check = null;
        }
        return context;
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
        return checked().createSSLEngine();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(@Nullable String host, int port) {
        return checked().createSSLEngine(host, port);
    }
}
