package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.jsse.StricterSettings;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import org.apache.hc.client5.http.config.TlsConfig;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.HostnameVerificationPolicy;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.apache.hc.core5.net.NamedEndpoint;
import org.apache.hc.core5.reactor.ssl.SSLBufferMode;
import org.apache.hc.core5.reactor.ssl.TransportSecurityLayer;
import org.apache.hc.core5.util.Timeout;

/** A side as Apache's TLS strategy. A pool's {@code TlsConfig} may narrow its lists, and never widen them. */
final class SideStrategy extends DefaultClientTlsStrategy {

    /** Apache's own verifier would overrule the check that the context has made. */
    private static final HostnameVerifier CHECKED_BY_CONTEXT = (host, session) -> true;

    private final TlsComponent tls;
    private final TlsSide side;
    private final AtomicBoolean warned = new AtomicBoolean();

    SideStrategy(TlsComponent tls, TlsSide side) {
        super(
                side.sslContext(),
                names(side.protocols()),
                names(side.cipherSuites()),
                SSLBufferMode.STATIC,
                HostnameVerificationPolicy.BOTH,
                CHECKED_BY_CONTEXT);
        this.tls = tls;
        this.side = side;
    }

    /** For a socket, Apache would ignore the {@code TlsConfig}, even where it is stricter. */
    @Override
    public SSLSocket upgrade(Socket socket, String target, int port, Object attachment, HttpContext context)
            throws IOException {
        if (attachment instanceof TlsConfig own
                && StricterSettings.in(own.getSupportedProtocols(), own.getSupportedCipherSuites(), side)) {
            return new DefaultClientTlsStrategy(
                            side.sslContext(),
                            names(StricterSettings.protocols(own.getSupportedProtocols(), side)),
                            names(StricterSettings.suites(own.getSupportedCipherSuites(), side)),
                            SSLBufferMode.STATIC,
                            HostnameVerificationPolicy.BOTH,
                            CHECKED_BY_CONTEXT)
                    .upgrade(socket, target, port, null, context);
        }
        return super.upgrade(socket, target, port, attachment, context);
    }

    @Override
    public void upgrade(
            TransportSecurityLayer layer,
            NamedEndpoint endpoint,
            Object attachment,
            Timeout timeout,
            FutureCallback<TransportSecurityLayer> callback) {
        super.upgrade(new EngineClosingLayer(layer), endpoint, attachment, timeout, callback);
    }

    @Override
    protected void initializeSocket(SSLSocket socket) {
        socket.setEnabledProtocols(names(side.protocols()));
        socket.setEnabledCipherSuites(names(side.cipherSuites()));
    }

    /** An engine has the lists of the {@code TlsConfig} by now. */
    @Override
    protected void initializeEngine(SSLEngine engine) {
        String[] protocols = engine.getEnabledProtocols();
        String[] suites = engine.getEnabledCipherSuites();
        if (!(side.protocols().containsAll(List.of(protocols))
                        && side.cipherSuites().containsAll(List.of(suites)))
                && !warned.getAndSet(true)) {
            tls.warnReplaced("the protocols and suites of a connection manager's TlsConfig");
        }
        engine.setEnabledProtocols(names(StricterSettings.protocols(protocols, side)));
        engine.setEnabledCipherSuites(names(StricterSettings.suites(suites, side)));
    }

    private static String[] names(List<String> list) {
        return list.toArray(new String[0]);
    }
}
