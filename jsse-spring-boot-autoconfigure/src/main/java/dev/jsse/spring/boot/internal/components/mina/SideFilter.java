package dev.jsse.spring.boot.internal.components.mina;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import java.net.InetSocketAddress;
import java.util.Arrays;
import javax.net.ssl.SSLEngine;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.ssl.SslFilter;
import org.jspecify.annotations.Nullable;

/** A filter for one end only. MINA would let a client's filter serve, with no client authentication. */
final class SideFilter extends SslFilter {

    private final TlsComponent component;
    private final TlsSide side;
    private final boolean server;

    SideFilter(TlsComponent component, TlsSide side, boolean server) {
        super(side.sslContext());
        this.component = component;
        this.side = side;
        this.server = server;
        // The other pipeline holds back a message that arrives with the end of the handshake until more arrives.
        setUseNonBlockingPipeline(false);
        setWantClientAuth(side.clientAuthentication() == ClientAuthentication.WANT);
        setNeedClientAuth(side.clientAuthentication() == ClientAuthentication.REQUIRE);
    }

    // An application may narrow what the context allows, and not widen it.

    @Override
    public void setEnabledProtocols(String @Nullable ... protocols) {
        if (protocols != null && !side.protocols().containsAll(Arrays.asList(protocols))) {
            throw component.conflict("SslFilter.setEnabledProtocols", "the protocols");
        }
        super.setEnabledProtocols(protocols);
    }

    @Override
    public void setEnabledCipherSuites(String @Nullable ... suites) {
        if (suites != null && !side.cipherSuites().containsAll(Arrays.asList(suites))) {
            throw component.conflict("SslFilter.setEnabledCipherSuites", "the cipher suites");
        }
        super.setEnabledCipherSuites(suites);
    }

    @Override
    public void setNeedClientAuth(boolean need) {
        if (!need && side.clientAuthentication() == ClientAuthentication.REQUIRE) {
            throw component.conflict("SslFilter.setNeedClientAuth", "client authentication");
        }
        super.setNeedClientAuth(need);
    }

    @Override
    public void setEndpointIdentificationAlgorithm(@Nullable String algorithm) {
        if ((algorithm == null || algorithm.isEmpty()) && side.hostnameVerification()) {
            throw component.conflict("SslFilter.setEndpointIdentificationAlgorithm", "the host check");
        }
        super.setEndpointIdentificationAlgorithm(algorithm);
    }

    @Override
    protected SSLEngine createEngine(IoSession session, InetSocketAddress peer) {
        if (session.isServer() != server) {
            session.closeNow();
            throw component.error(
                    "A filter is on the wrong end of a connection.",
                    "Give acceptors minaServerSslFilter, and connectors minaClientSslFilter.");
        }
        return super.createEngine(session, peer);
    }
}
