package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Failures;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.URI;
import javax.net.ssl.SSLSocket;
import org.apache.mina.core.service.IoHandlerAdapter;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.ssl.SslFilter;
import org.apache.mina.transport.socket.nio.NioSocketAcceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The acceptor's filter, against the connector's and against plain JSSE. */
class MinaTest extends ClientTest {

    @ParameterizedTest
    @ValueSource(strings = {TLS_1_2, TLS_1_3})
    void anAcceptorKeepsToTheServerSide(String protocol) throws Exception {
        identity(SERVER);
        config("server-parameters.client-authentication", "require");
        config("secure-socket-protocols", protocol);
        App app = start("mina");
        URI server = echo(app.getBean("minaServerSslFilter", SslFilter.class));
        Failures failures = Failures.of(app.getBean(TlsContexts.class).global().orElseThrow());

        SocketRows.mina(app).call(server);
        // Whether the first message arrives together with the handshake's end is a race.
        for (int i = 0; i < 10; i++) {
            jsse(ALICE).call(server);
        }
        assertThatThrownBy(() -> jsse(null).call(server)).satisfies(MinaTest::isRefusal);
        failures.next(Reason.NO_CERTIFICATE, "side=server peer=");
        assertThatThrownBy(() -> jsse(FOREIGN_SERVER).call(server)).satisfies(MinaTest::isRefusal);
        failures.next(Reason.UNTRUSTED);
        try (SSLSocket socket = (SSLSocket)
                PlainJsse.context(ALICE, CA).getSocketFactory().createSocket("localhost", server.getPort())) {
            socket.setEnabledProtocols(new String[] {protocol.equals(TLS_1_2) ? TLS_1_3 : TLS_1_2});
            assertThatThrownBy(socket::startHandshake).satisfies(MinaTest::isRefusal);
            failures.next(Reason.NO_SHARED_PROTOCOL);
        }

        Row.Caller returning = jsse(ALICE);
        returning.call(server);
        trust(FOREIGN_CA);
        app.reload("mina");
        assertThatThrownBy(() -> returning.call(server)).satisfies(MinaTest::isRefusal);
        jsse(FOREIGN_SERVER).call(server);
    }

    @Test
    void theConnectorsFilterDoesNotServe() throws IOException {
        identity(SERVER);
        URI server = echo(start("mina").getBean("minaClientSslFilter", SslFilter.class));
        assertThatThrownBy(() -> jsse(ALICE).call(server)).satisfies(MinaTest::isRefusal);
    }

    @Test
    void aContextWithNoIdentityHasOnlyTheConnectorsFilter() {
        properties.remove("ssl.config.key-managers.key-store.resource");
        assertThat(start("mina").getBeanNamesForType(SslFilter.class)).containsExactly("minaClientSslFilter");
    }

    private static void isRefusal(Throwable failure) {
        assertThat(failure).isInstanceOf(IOException.class).isNotInstanceOf(SocketTimeoutException.class);
    }

    private static Row.Caller jsse(TestCertificate identity) {
        return SocketRows.echo(PlainJsse.context(identity, CA).getSocketFactory());
    }

    private URI echo(SslFilter tls) throws IOException {
        NioSocketAcceptor acceptor = new NioSocketAcceptor(1);
        closing(acceptor::dispose);
        SocketRows.speakLines(acceptor, tls);
        acceptor.setHandler(new IoHandlerAdapter() {
            @Override
            public void messageReceived(IoSession session, Object line) {
                session.write(line);
            }

            @Override
            public void exceptionCaught(IoSession session, Throwable cause) {
                session.closeNow();
            }
        });
        acceptor.bind(new InetSocketAddress(Loopback.ADDRESS, 0));
        return at(acceptor.getLocalAddress().getPort());
    }
}
