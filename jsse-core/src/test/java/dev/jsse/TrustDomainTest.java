package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits of a trust domain's bundle, whichever source gives it. */
class TrustDomainTest {

    private static final TestCertificate OURS = TestCertificate.ca("Ours");
    private static final TestCertificate PARTNER = TestCertificate.ca("Partner");
    private static final TestCertificate OTHER = TestCertificate.ca("Other");
    private static final String WEB_ID = "spiffe://ours.test/web";
    private static final String API_ID = "spiffe://partner.test/api";
    private static final TestCertificate WEB =
            OURS.issue("web").names(WEB_ID, "localhost").build();
    private static final TestCertificate API =
            PARTNER.issue("api").names(API_ID, "localhost").build();
    private static final CertificateMaterial OWN = CertificateMaterial.empty()
            .withKey("svid", WEB.keys().getPrivate(), WEB.chain())
            .withTrustDomain("ours.test", List.of(OURS.certificate()));

    private final SSLContextParameters parameters = new SSLContextParameters();
    private volatile CertificateSource.Subscriber subscriber;

    @BeforeEach
    void federate() {
        CertificateSource source = given -> {
            subscriber = given;
            given.update(OWN.withTrustDomain("partner.test", List.of(PARTNER.certificate())));
            return () -> {};
        };
        parameters.setKeyManagers(new KeyManagersParameters());
        parameters.getKeyManagers().setKeyStore(TestFiles.inline(WEB));
        parameters.setTrustManagers(new TrustManagersParameters());
        parameters.getTrustManagers().setSource(source);
        parameters.getTrustManagers().setKeyStore(TestFiles.store(OTHER.chainPem(), null));
        parameters.setClientParameters(new SSLContextClientParameters());
        parameters.setServerParameters(new SSLContextServerParameters());
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void aCaThatMovesToAnotherDomainLosesItsConnectionsAndSessions(String protocol) throws Exception {
        parameters.setSecureSocketProtocols(new SecureSocketProtocolsParameters());
        parameters.getSecureSocketProtocols().setSecureSocketProtocol(List.of(protocol));
        try (TlsContext tls = parameters.open()) {
            SSLContext server = tls.server().sslContext();
            SSLContext partner = PlainJsse.context(API, OURS);
            Handshake ours = Handshake.between(PlainJsse.context(WEB, OURS), server);
            Handshake theirs = Handshake.between(partner, server);
            assertThat(Records.passBothWays(theirs)).isTrue();
            assertThat(Handshake.between(partner, server).resumed(theirs)).isTrue();

            subscriber.update(OWN.withTrustDomain("third.test", List.of(PARTNER.certificate())));
            tls.reload();

            assertThat(Records.passBothWays(ours)).isTrue();
            assertThat(Records.passBothWays(theirs)).isFalse();
            assertThatThrownBy(() -> Handshake.between(partner, server)).isInstanceOf(SSLException.class);
        }
    }

    @Test
    void aFederatedServerCannotPassTheHostCheckThoughItsIdIsAllowed() throws Exception {
        parameters.getClientParameters().setAllowedPeers(List.of(API_ID, "localhost"));
        try (TlsContext tls = parameters.open()) {
            assertThat(toServer(WEB, tls).serverName()).isEqualTo("web");
            assertThatThrownBy(() -> toServer(API, tls)).hasMessageContainingAll("federated", API_ID);
        }
        parameters.getClientParameters().setHostnameVerification(false);
        try (TlsContext tls = parameters.open()) {
            assertThat(toServer(API, tls).serverName()).isEqualTo("api");
        }
    }

    @Test
    void anotherCaCannotGiveAPeerAnIdByItsCommonName() throws Exception {
        try (TlsContext tls = parameters.open()) {
            assertThat(nameOfClient(WEB, tls)).isEqualTo(WEB_ID);
            assertThat(nameOfClient(OTHER.issue(WEB_ID).build(), tls)).isEqualTo("CN=" + WEB_ID);
            assertThat(nameOfClient(OTHER.issue("system:node:a").build(), tls)).isEqualTo("system:node:a");
        }
    }

    private static String nameOfClient(TestCertificate client, TlsContext server) throws SSLException {
        Handshake handshake = Handshake.between(
                PlainJsse.context(client, OURS), server.server().sslContext());
        return TlsPeer.of(handshake.server().getSession()).orElseThrow().name();
    }

    private static Handshake toServer(TestCertificate server, TlsContext client) throws SSLException {
        return Handshake.between(client.client().sslContext(), PlainJsse.context(server));
    }
}
