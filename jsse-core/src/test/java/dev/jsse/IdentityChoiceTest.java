package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.demanding;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.server;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which of several keys is presented. */
class IdentityChoiceTest {

    private static final String RSA_SUITE = "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256";

    @ParameterizedTest
    @CsvSource({"SunX509, JKS", "PKIX, JKS", "PKIX, PKCS12", "NewSunX509, PKCS12"})
    void theAliasHoldsOnBothSidesUnderAnyAlgorithm(String algorithm, String type, @TempDir Path folder)
            throws SSLException {
        Path file = TestFiles.write(
                folder.resolve("keys"),
                TestFiles.keyStore(type, TestFiles.PASSWORD, CA.localhost("a"), CA.localhost("b"), CA.localhost("c")));
        SSLContextParameters parameters = server();
        parameters.getKeyManagers().setKeyStore(TestFiles.store(file, TestFiles.PASSWORD));
        parameters.getKeyManagers().setAlgorithm(algorithm);
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        for (String alias : List.of("a", "b", "c")) {
            parameters.setCertAlias(alias);
            SSLContext context = parameters.createSSLContext();
            Handshake handshake = Handshake.between(context, context);
            assertThat(List.of(handshake.serverName(), handshake.clientName())).containsOnly(alias);
        }
    }

    @Test
    void anAliasWithNoStoreIsAnError() {
        SSLContextParameters parameters = client();
        parameters.setCertAlias("server");
        assertError(parameters::createSSLContext, "certAlias", "no key store");
        parameters.setKeyManagers(new KeyManagersParameters());
        assertError(parameters::createSSLContext, "keyManagers", "keyManagers.keyStore.resource");
    }

    @ParameterizedTest
    @CsvSource({
        "API.example.test, exact",
        "www.example.test, wildcard",
        "a.b.example.test, first",
        "example.test, first",
        "xapi.example.test, wildcard",
        "unknown.test, first",
        ", first",
        "legacy.test, legacy.test"
    })
    void aServerPicksByTheRequestedName(String host, String expected) throws SSLException {
        SSLContext server = with(
                        CA.localhost("first"),
                        CA.issue("wildcard").names("*.Example.test").build(),
                        CA.issue("exact")
                                .names("api.example.test")
                                .curve("secp384r1")
                                .build(),
                        CA.issue("legacy.test").build())
                .createServerSSLContext();
        for (String protocol : List.of(TLS_1_2, TLS_1_3)) {
            assertThat(Handshake.between(engine(plainClient(), host, protocol), server.createSSLEngine())
                            .serverName())
                    .isEqualTo(expected);
        }
    }

    @Test
    void aServerPicksByTheKeyTypesThatTheClientAccepts() throws SSLException {
        TestCertificate rsa = CA.issue("rsa").names("a.test").rsa().build();
        SSLContext server = with(
                        rsa,
                        CA.issue("ec").names("a.test").build(),
                        CA.issue("rsa-only").names("b.test").keys(rsa.keys()).build())
                .createServerSSLContext();
        for (String host : List.of("a.test", "unknown.test")) {
            assertThat(Handshake.between(engine(plainClient(), host, RSA_SUITE), server.createSSLEngine())
                            .serverName())
                    .isEqualTo("rsa");
            assertThat(Handshake.between(engine(plainClient(), host, AES_128), server.createSSLEngine())
                            .serverName())
                    .isEqualTo("ec");
        }
        assertThat(Handshake.between(engine(plainClient(), "b.test"), server.createSSLEngine())
                        .serverName())
                .as("the client prefers EC, but the name comes first")
                .isEqualTo("rsa-only");
    }

    @Test
    void aWildcardServesAClientThatHasNoSuiteForTheExactName() throws SSLException {
        TestCertificate rsa = CA.issue("wildcard").names("*.a.test").rsa().build();
        SSLContext server = with(
                        rsa,
                        CA.issue("exact").names("www.a.test").build(),
                        CA.issue("ec wildcard").names("*.b.test").build(),
                        CA.issue("rsa exact")
                                .names("www.b.test")
                                .keys(rsa.keys())
                                .build())
                .createServerSSLContext();

        assertThat(served(server, "www.b.test", TLS_1_2, AES_128)).isEqualTo("ec wildcard");
        assertThat(served(server, "www.b.test", TLS_1_2, AES_128 + "," + RSA_SUITE))
                .isEqualTo("rsa exact");
        assertThat(served(server, "www.b.test", TLS_1_3)).isEqualTo("rsa exact");
        assertThat(served(server, "unknown.test", TLS_1_2, AES_128)).isEqualTo("exact");

        SSLEngine inClientsOrder = server.createSSLEngine();
        SSLParameters order = inClientsOrder.getSSLParameters();
        order.setUseCipherSuitesOrder(false);
        inClientsOrder.setSSLParameters(order);
        assertThat(Handshake.between(engine(plainClient(), "www.a.test", TLS_1_2, RSA_SUITE), inClientsOrder)
                        .serverName())
                .isEqualTo("wildcard");
        assertThat(served(server, "www.a.test", TLS_1_2, RSA_SUITE)).isEqualTo("wildcard");
        assertThat(served(server, "www.a.test", TLS_1_2, RSA_SUITE + "," + AES_128))
                .isEqualTo("exact");
        assertThat(served(server, "www.a.test", TLS_1_2)).isEqualTo("exact");
        assertThat(served(server, "www.a.test", TLS_1_3)).isEqualTo("exact");
    }

    @ParameterizedTest
    @CsvSource({"-2, -1, secp256r1", "1, 2, secp256r1", "-2, -1, secp384r1"})
    void aValidCertificateBeatsOneThatIsOutOfDate(int from, int until, String curve) throws SSLException {
        TestCertificate lapsed = CA.issue("lapsed")
                .names("localhost")
                .valid(Duration.ofDays(from), Duration.ofDays(until))
                .build();
        SSLContextParameters parameters =
                with(lapsed, CA.issue("valid").names("localhost").curve(curve).build());
        SSLContext server = parameters.createServerSSLContext();
        for (String protocol : List.of(TLS_1_2, TLS_1_3)) {
            assertThat(served(server, "localhost", protocol)).isEqualTo("valid");
            assertThat(served(server, "unknown.test", protocol)).isEqualTo("valid");
        }
        assertThat(clientName(parameters, CA)).isEqualTo("valid");

        SSLContextParameters alone = with(lapsed);
        assertThatThrownBy(() -> served(alone.createServerSSLContext(), "localhost"))
                .hasMessageContaining("validity");
        assertThatThrownBy(() -> clientName(alone, CA)).hasMessageContaining("validity");
    }

    @Test
    void aValidWildcardBeatsAnExpiredExactNameButAnotherNameDoesNot() throws SSLException {
        SSLContext server = with(
                        CA.issue("old")
                                .names("www.a.test", "www.b.test")
                                .expired()
                                .build(),
                        CA.issue("wildcard").names("*.a.test").build())
                .createServerSSLContext();
        assertThat(served(server, "www.a.test")).isEqualTo("wildcard");
        assertThatThrownBy(() -> served(server, "www.b.test")).hasMessageContaining("validity");
    }

    @Test
    void anUnknownNameGetsTheFirstEvenIfTheClientPrefersAnotherKeyType() throws SSLException {
        SSLContext server = with(
                        CA.issue("first").names("a.test").rsa().build(),
                        CA.issue("second").names("b.test").build())
                .createServerSSLContext();
        assertThat(Handshake.between(engine(plainClient(), "unknown.test"), server.createSSLEngine())
                        .serverName())
                .isEqualTo("first");
    }

    @Test
    void aClientPicksByTheRequestedIssuers() throws SSLException {
        SSLContextParameters parameters =
                with(CLIENT, FOREIGN_CA.issue("foreign").build());
        assertThat(clientName(parameters, CA)).isEqualTo("client");
        assertThat(clientName(parameters, FOREIGN_CA)).isEqualTo("foreign");
        assertThatThrownBy(() -> clientName(parameters, TestCertificate.ca("Third CA")))
                .hasMessageContaining("Empty client certificate chain");
    }

    @Test
    void theAliasBeatsTheNameAndTheIssuers(@TempDir Path folder) throws SSLException {
        SSLContextParameters parameters =
                with(FOREIGN_CA.issue("foreign").names("a.test").build());
        parameters
                .getKeyManagers()
                .getKeyStores()
                .add(TestFiles.store(
                        TestFiles.writeKeys(folder.resolve("b.p12"), CA.localhost("chosen")), TestFiles.PASSWORD));
        parameters.setCertAlias("chosen");
        assertThat(Handshake.between(engine(plainClient(), "a.test"), parameters.createSSLEngine())
                        .serverName())
                .isEqualTo("chosen");
        assertThatThrownBy(() -> clientName(parameters, FOREIGN_CA))
                .as("it is sent, and refused")
                .hasMessageContaining("PKIX");
    }

    @Test
    void eachSideSkipsACertificateMeantForTheOther() throws SSLException {
        SSLContextParameters parameters = with(
                CA.issue("for-clients").usage(KeyPurposeId.id_kp_clientAuth).build(),
                CA.issue("for-servers").usage(KeyPurposeId.id_kp_serverAuth).build());
        assertThat(Handshake.between(plainClient(), parameters.createSSLContext())
                        .serverName())
                .isEqualTo("for-servers");
        assertThat(clientName(parameters, CA)).isEqualTo("for-clients");
    }

    @Test
    void theManagersWorkInAContextOfTheUsersOwn() throws Exception {
        SSLContext own = SSLContext.getInstance("TLS");
        own.init(
                server().getKeyManagers().createKeyManagers(),
                server().getTrustManagers().createTrustManagers(),
                null);
        assertThat(Handshake.between(own, own).serverName()).isEqualTo("server");
        refusal(
                PeerRefusedException.Reason.UNTRUSTED,
                () -> Handshake.between(own, PlainJsse.context(FOREIGN_CA.localhost("rogue"), CA)));
    }

    private static String served(SSLContext server, String host, String... protocolOrSuites) throws SSLException {
        return Handshake.between(engine(plainClient(), host, protocolOrSuites), server.createSSLEngine())
                .serverName();
    }

    private static String clientName(SSLContextParameters client, TestCertificate trustedByServer) throws SSLException {
        return Handshake.between(
                        engine(client.createClientSSLContext(), "localhost"),
                        demanding(PlainJsse.context(SERVER, trustedByServer)))
                .clientName();
    }

    private static SSLContextParameters with(TestCertificate... identities) {
        SSLContextParameters parameters = server();
        parameters.getKeyManagers().setKeyStore(null);
        parameters
                .getKeyManagers()
                .setKeyStores(Stream.of(identities).map(TestFiles::inline).toList());
        return parameters;
    }
}
