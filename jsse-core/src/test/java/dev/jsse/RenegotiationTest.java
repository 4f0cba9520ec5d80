package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.TLS_1_2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RenegotiationTest {

    @ParameterizedTest
    @EnumSource(ClientAuthentication.class)
    void aClientGetsNoSecondFullHandshake(ClientAuthentication demand) throws SSLException {
        Handshake first = connect(server(demand));
        first.client().getSession().invalidate();
        first.client().beginHandshake();
        assertThatThrownBy(first::finish).isInstanceOf(SSLHandshakeException.class);
    }

    @Test
    void aPlainServerGivesOne() throws SSLException {
        Handshake first = connect(Fixtures.plainServer());
        byte[] session = first.client().getSession().getId();
        first.client().getSession().invalidate();
        first.client().beginHandshake();
        assertThat(first.finish().client().getSession().getId()).isNotEqualTo(session);
    }

    @ParameterizedTest
    @EnumSource(names = {"WANT", "REQUIRE"})
    void aServerMayRenegotiateToAskForACertificate(ClientAuthentication later) throws SSLException {
        Handshake first = connect(server(ClientAuthentication.NONE));
        assertThatThrownBy(first::clientName).isInstanceOf(SSLException.class);
        if (later == ClientAuthentication.WANT) {
            first.server().setWantClientAuth(true);
        } else {
            first.server().setNeedClientAuth(true);
        }
        first.client().getSession().invalidate();
        first.server().beginHandshake();
        assertThat(first.finish().clientName()).isEqualTo("client");
    }

    private static SSLContext server(ClientAuthentication demand) {
        SSLContextServerParameters side = new SSLContextServerParameters();
        side.setClientAuthentication(demand);
        SSLContextParameters parameters = Fixtures.server();
        parameters.setServerParameters(side);
        return parameters.createServerSSLContext();
    }

    private static Handshake connect(SSLContext server) throws SSLException {
        return Handshake.between(
                Fixtures.engine(PlainJsse.context(CLIENT, CA), "localhost", TLS_1_2), server.createSSLEngine());
    }
}
