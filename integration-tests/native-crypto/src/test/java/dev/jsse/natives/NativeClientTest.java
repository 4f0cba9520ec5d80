package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client on BoringSSL makes every check that one on the JDK makes. */
class NativeClientTest extends NettyFixture {

    private static final SSLContext GOOD = PlainJsse.context(SERVER, CA);

    @Test
    void theChainAndTheHostAreChecked() throws SSLException {
        start();
        for (String protocol : PROTOCOLS) {
            assertThat(connect("localhost", GOOD, protocol).protocol()).isEqualTo(protocol);
            assertRefused(nativeClient(null), GOOD, protocol, "made without one");
            SSLContext dotted =
                    PlainJsse.context(CA.issue("dotted").names("db.test.").build(), CA);
            assertThat(connect("db.test", dotted, protocol).serverName()).isEqualTo("dotted");
            assertRefused(nativeClient("web.test"), dotted, protocol, "web.test");
            assertRefused(nativeClient("other.test"), GOOD, protocol, "other.test");
            assertRefused(
                    nativeClient("first.test"), PlainJsse.context(FOREIGN_CA.localhost("x")), protocol, "Foreign CA");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theHostCheckIsAsConfiguredWhateverALibrarySets(boolean check) throws SSLException {
        config("client-parameters.hostname-verification", check);
        start();
        for (String protocol : PROTOCOLS) {
            SSLEngine client = nativeClient("other.test");
            SSLParameters parameters = client.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm(check ? null : "HTTPS");
            client.setSSLParameters(parameters);
            if (check) {
                assertRefused(client, GOOD, protocol, "other.test");
            } else {
                assertThat(Handshake.between(client, peer(GOOD, protocol)).serverName())
                        .isEqualTo("server");
            }
        }
    }

    @Test
    void theAliasAndTheServerNameAreSent() throws SSLException {
        keys(SERVER, ALICE, RSA_SERVER);
        config("cert-alias", "alice");
        config("client-parameters.sni-host-names", "localhost");
        start();
        for (String protocol : PROTOCOLS) {
            SSLEngine server = peer(GOOD, protocol);
            server.setNeedClientAuth(true);
            assertThat(Handshake.between(nativeClient("192.0.2.7"), server).clientName())
                    .isEqualTo("alice");
            assertThat(((ExtendedSSLSession) server.getSession()).getRequestedServerNames())
                    .containsExactly(new SNIHostName("localhost"));
            assertRefused(nativeClient("other.test"), GOOD, protocol, "other.test");
        }
    }

    @Test
    void pinsHold() throws SSLException {
        config("trust-managers.pins", SERVER.pin());
        start();
        assertRefused(nativeClient("localhost"), PlainJsse.context(RSA_SERVER), "TLSv1.3", "pinned");
        assertThat(connect("localhost", GOOD, "TLSv1.3").serverName()).isEqualTo("server");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void aServerOfARemovedCaCannotResume(String protocol) throws SSLException {
        start();
        assertResumes(protocol);
        trust(FOREIGN_CA);
        reload();
        assertRefused(nativeClient("localhost"), GOOD, protocol, "Our CA");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void aRevokedServerCannotResume(String protocol) throws SSLException {
        Path crl = TestFiles.write(folder.resolve("ca.crl"), CA.crl());
        config("trust-managers.revocation.crls", crl);
        start();
        assertResumes(protocol);
        TestFiles.write(crl, CA.crl(SERVER));
        reload();
        assertRefused(nativeClient("localhost"), GOOD, protocol, "revoked");
    }

    /** The limit that the manual states. */
    @Test
    void aPeerOnP521OrEd25519NeedsTheJdk() throws Exception {
        List<SSLContext> servers = Stream.of(
                        CA.issue("peer").curve("secp521r1"),
                        CA.issue("peer")
                                .keys(KeyPairGenerator.getInstance("Ed25519").generateKeyPair()))
                .map(peer -> PlainJsse.context(peer.names("localhost").build()))
                .toList();
        start();
        for (SSLContext server : servers) {
            assertThatThrownBy(() -> connect("localhost", server, "TLSv1.3")).isInstanceOf(SSLException.class);
        }
        stop();
        config("provider", "SunJSSE");
        start();
        for (SSLContext server : servers) {
            assertThat(Handshake.between(anyClient("localhost"), peer(server, "TLSv1.3"))
                            .serverName())
                    .isEqualTo("peer");
        }
    }

    private void assertResumes(String protocol) throws SSLException {
        long session =
                connect("localhost", GOOD, protocol).server().getSession().getCreationTime();
        assertThat(connect("localhost", GOOD, protocol).server().getSession().getCreationTime())
                .as("resumed")
                .isEqualTo(session);
    }

    private Handshake connect(String host, SSLContext server, String protocol) throws SSLException {
        return Handshake.between(nativeClient(host), peer(server, protocol));
    }

    private void assertRefused(SSLEngine client, SSLContext server, String protocol, String why) {
        refusals.clear();
        assertThatThrownBy(() -> Handshake.between(client, peer(server, protocol)))
                .isInstanceOf(SSLException.class);
        assertThat(refusals).singleElement().asString().contains(why);
    }
}
