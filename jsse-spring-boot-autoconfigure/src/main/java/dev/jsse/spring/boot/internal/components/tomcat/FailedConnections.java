package dev.jsse.spring.boot.internal.components.tomcat;

import dev.jsse.ForwardingContextSpi;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.coyote.AbstractProtocol;
import org.apache.tomcat.util.net.AbstractEndpoint;
import org.apache.tomcat.util.net.SecureNio2Channel;
import org.apache.tomcat.util.net.SecureNioChannel;
import org.apache.tomcat.util.net.SocketEvent;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.jspecify.annotations.Nullable;

/**
 * Gives a side's engines what Tomcat keeps from them, so that they can explain a failed handshake: the peer's address,
 * and the bytes of a peer that Tomcat turns away before it makes an engine, as it does for plain HTTP.
 */
final class FailedConnections<S> implements AbstractEndpoint.Handler<S> {

    private static final Log LOG = LogFactory.getLog(FailedConnections.class);

    private final TlsSide side;
    private final AbstractEndpoint<S, ?> endpoint;
    private final AbstractEndpoint.Handler<S> tomcats;

    private FailedConnections(TlsSide side, AbstractEndpoint<S, ?> endpoint) {
        this.side = side;
        this.endpoint = endpoint;
        this.tomcats = endpoint.getHandler();
    }

    /**
     * Hooks into a protocol, and returns the context for it. The endpoint is there for subclasses alone, and an
     * application chooses the protocol's class. Where reflection is denied, the engines explain what they can.
     */
    @SuppressWarnings("unchecked")
    static <S> SSLContext context(TlsSide side, AbstractProtocol<S> protocol) {
        PrivateAccess members = PrivateAccess.of(protocol);
        if (!members.has("getEndpoint()")) {
            return side.sslContext();
        }
        AbstractEndpoint<S, ?> endpoint =
                (AbstractEndpoint<S, ?>) Objects.requireNonNull(members.invoke("getEndpoint"));
        FailedConnections<S> handler = new FailedConnections<>(side, endpoint);
        endpoint.setHandler(handler);
        return new ForwardingContextSpi(side::sslContext) {
            @Override
            protected SSLEngine engineCreateSSLEngine() {
                return handler.createEngine();
            }
        }.toContext();
    }

    /** Tomcat does not say which connection an engine is for. Only one that fails is looked for among them all. */
    private SSLEngine createEngine() {
        AtomicReference<@Nullable SSLEngine> made = new AtomicReference<>();
        SSLEngine engine = side.createEngine(() -> endpoint.getConnections().stream()
                .filter(connection -> Objects.equals(made.get(), engineOf(connection.getSocket())))
                .findAny()
                .map(FailedConnections::peerOf)
                .orElse(null));
        made.set(engine);
        return engine;
    }

    @Override
    public SocketState process(SocketWrapperBase<S> connection, SocketEvent event) {
        if (event == SocketEvent.CONNECT_FAIL) {
            try {
                explain(connection);
            } catch (SSLException | RuntimeException e) {
                LOG.trace("An engine refused what Tomcat had refused", e);
            }
        }
        return tomcats.process(connection, event);
    }

    /** Tomcat is about to close the connection, after which it can't be found. */
    private void explain(SocketWrapperBase<S> connection) throws SSLException {
        SSLEngine engine = engineOf(connection.getSocket());
        ByteBuffer unread = engine == null ? received(connection.getSocket()) : null;
        if (unread != null && unread.hasRemaining()) {
            engine = side.createEngine(() -> peerOf(connection));
            engine.unwrap(unread, ByteBuffer.allocate(engine.getSession().getApplicationBufferSize()));
        }
        if (engine != null) {
            engine.closeOutbound();
        }
    }

    private static @Nullable SSLEngine engineOf(@Nullable Object channel) {
        if (channel instanceof SecureNioChannel nio) {
            return nio.getSslEngine();
        }
        return channel instanceof SecureNio2Channel nio2 ? nio2.getSslEngine() : null;
    }

    private static @Nullable ByteBuffer received(Object channel) {
        PrivateAccess members = PrivateAccess.of(channel);
        return members.has("netInBuffer") && members.get("netInBuffer") instanceof ByteBuffer buffer
                ? buffer.duplicate().flip()
                : null;
    }

    private static @Nullable SocketAddress peerOf(SocketWrapperBase<?> connection) {
        String address = connection.getRemoteAddr();
        return address == null
                ? null
                : InetSocketAddress.createUnresolved(address, Math.max(0, connection.getRemotePort()));
    }

    @Override
    public Object getGlobal() {
        return tomcats.getGlobal();
    }

    @Override
    public void release(SocketWrapperBase<S> connection) {
        tomcats.release(connection);
        // Tomcat closes only an engine's outbound direction.
        SSLEngine engine = engineOf(connection.getSocket());
        if (engine != null) {
            side.release(engine);
        }
    }

    @Override
    public void pause() {
        tomcats.pause();
    }

    @Override
    public void recycle() {
        tomcats.recycle();
    }
}
