package dev.jsse.spring.boot.internal.components.mina;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import java.net.InetSocketAddress;
import javax.net.ssl.SSLEngine;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.ssl.SslFilter;

/** A filter for one end only. MINA would let a client's filter serve, with no client authentication. */
final class SideFilter extends SslFilter {

    private final TlsComponent component;
    private final boolean server;

    SideFilter(TlsComponent component, TlsSide side, boolean server) {
        super(side.sslContext());
        this.component = component;
        this.server = server;
        // The other pipeline holds back a message that arrives with the end of the handshake until more arrives.
        setUseNonBlockingPipeline(false);
        setWantClientAuth(side.clientAuthentication() == ClientAuthentication.WANT);
        setNeedClientAuth(side.clientAuthentication() == ClientAuthentication.REQUIRE);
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
