package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.common.ReplacedPoolWarning;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.HostnameVerificationPolicy;
import org.apache.hc.core5.reactor.ssl.SSLBufferMode;

/** A side as Apache's TLS strategy. A pool's {@code TlsConfig} beats a strategy's lists, so they are set again. */
final class SideStrategy extends DefaultClientTlsStrategy {

    private final TlsComponent tls;
    private final TlsSide side;
    private final AtomicBoolean warned = new AtomicBoolean();

    SideStrategy(TlsComponent tls, TlsSide side) {
        super(
                side.sslContext(),
                protocols(side),
                suites(side),
                SSLBufferMode.STATIC,
                HostnameVerificationPolicy.BOTH,
                ReplacedPoolWarning::mark);
        this.tls = tls;
        this.side = side;
    }

    @Override
    protected void initializeSocket(SSLSocket socket) {
        warnIfOthers(socket.getEnabledProtocols(), socket.getEnabledCipherSuites());
        socket.setEnabledProtocols(protocols(side));
        socket.setEnabledCipherSuites(suites(side));
    }

    @Override
    protected void initializeEngine(SSLEngine engine) {
        warnIfOthers(engine.getEnabledProtocols(), engine.getEnabledCipherSuites());
        engine.setEnabledProtocols(protocols(side));
        engine.setEnabledCipherSuites(suites(side));
    }

    private void warnIfOthers(String[] protocols, String[] suites) {
        boolean ours = Set.copyOf(Arrays.asList(protocols)).equals(Set.copyOf(side.protocols()))
                && Set.copyOf(Arrays.asList(suites)).equals(Set.copyOf(side.cipherSuites()));
        if (!ours && !warned.getAndSet(true)) {
            tls.warnReplaced("the protocols and suites of a connection manager's TlsConfig");
        }
    }

    private static String[] protocols(TlsSide side) {
        return side.protocols().toArray(new String[0]);
    }

    private static String[] suites(TlsSide side) {
        return side.cipherSuites().toArray(new String[0]);
    }
}
