package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.undertow.UndertowListener;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.HttpHandler;
import io.undertow.server.handlers.GracefulShutdownHandler;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.SmartLifecycle;

/** An Undertow server with one HTTPS listener. It lets running requests finish before it stops. */
final class ManagedListener implements UndertowListener, SmartLifecycle {

    private static final Log LOG = LogFactory.getLog(ManagedListener.class);
    private static final Duration GRACE = Duration.ofSeconds(10);

    private final TlsComponent tls;
    private final GracefulShutdownHandler requests;
    private final Undertow server;
    private final String wanted;
    private volatile boolean running;

    ManagedListener(TlsComponent tls, HttpHandler handler, String host, int port, boolean http2) {
        this.tls = tls;
        this.requests = new GracefulShutdownHandler(handler);
        this.server = new SideListeners(tls, tls.server())
                .addListener(Undertow.builder(), port, host)
                .setServerOption(UndertowOptions.ENABLE_HTTP2, http2)
                .setHandler(requests)
                .build();
        this.wanted = host + ":" + port;
        if (http2) {
            SideListeners.warnIfHttp2IsDropped(tls.server());
        }
    }

    @Override
    public InetSocketAddress address() {
        if (!running) {
            throw new IllegalStateException("The Undertow listener is not running");
        }
        return (InetSocketAddress) server.getListenerInfo().get(0).getAddress();
    }

    @Override
    public void start() {
        requests.start();
        try {
            server.start();
        } catch (RuntimeException e) {
            throw tls.error(
                    "port",
                    "Undertow can't listen on " + wanted + " (" + Objects.requireNonNullElse(e.getCause(), e) + ").",
                    "Free the port, or choose another port or address.",
                    e);
        }
        running = true;
        LOG.info("Undertow listens for HTTPS on " + address());
    }

    @Override
    public void stop() {
        running = false;
        requests.shutdown();
        try {
            requests.awaitShutdown(GRACE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            server.stop();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
