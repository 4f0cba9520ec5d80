package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whom the JVM's CAs vouch for. The foreign CA stands for a public one. */
@Isolated
class JvmTrustTest {

    private static final String STORE = "javax.net.ssl.trustStore";
    private static final TestCertificate PUBLIC = FOREIGN_CA.localhost("public");
    private static final TestCertificate STRANGER =
            FOREIGN_CA.issue("stranger").names("stranger.test").build();

    private final SSLContextParameters server = Fixtures.server();

    @TempDir
    Path folder;

    @BeforeEach
    void trustTheForeignCa() {
        System.setProperty(
                STORE,
                TestFiles.write(folder.resolve("cacerts"), TestFiles.trustStore("JKS", FOREIGN_CA))
                        .toString());
        server.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
    }

    @AfterEach
    void restore() {
        System.clearProperty(STORE);
        System.clearProperty(STORE + "Type");
    }

    @Test
    void besideAStoreTheyVouchOnlyForServers() throws Exception {
        server.getTrustManagers().setIncludeDefaultTrust(true);
        SSLContext both = server.createSSLContext();
        assertThat(admitted(CLIENT, both)).isEqualTo("client");
        assertThat(refusal(Reason.UNTRUSTED, () -> admitted(PUBLIC, both)))
                .contains("trusts only [CN=Our CA] for clients", "allowedPeers or pins");
        assertThat(served(both, PUBLIC)).isEqualTo("public");

        SSLContext ownContext = SSLContext.getInstance("TLS");
        ownContext.init(
                server.getKeyManagers().createKeyManagers(),
                server.getTrustManagers().createTrustManagers(),
                null);
        assertThat(admitted(CLIENT, ownContext)).isEqualTo("client");
        refusal(Reason.UNTRUSTED, () -> admitted(PUBLIC, ownContext));
    }

    @Test
    void theServerAsksForItsOwnCasAlone() throws SSLException {
        server.getTrustManagers().setIncludeDefaultTrust(true);
        SSLContextParameters twoKeys = TestFiles.parameters(PUBLIC, CA);
        twoKeys.getKeyManagers().setKeyStores(List.of(TestFiles.inline(CLIENT)));
        assertThat(Handshake.between(twoKeys.createClientSSLContext(), server.createServerSSLContext())
                        .clientName())
                .isEqualTo("client");
    }

    @Test
    void allowedPeersOrPinsLetThemVouchForClients() throws Exception {
        server.getTrustManagers().setIncludeDefaultTrust(true);
        server.getServerParameters().setAllowedPeers(List.of("localhost"));
        assertThat(admitted(PUBLIC, server.createServerSSLContext())).isEqualTo("public");
        refusal(Reason.NOT_ALLOWED, () -> admitted(STRANGER, server.createServerSSLContext()));

        server.getServerParameters().setAllowedPeers(List.of());
        server.getTrustManagers().setPins(List.of(PUBLIC.pin()));
        assertThat(admitted(PUBLIC, server.createServerSSLContext())).isEqualTo("public");
        refusal(Reason.PIN, () -> admitted(STRANGER, server.createServerSSLContext()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"want", "require"})
    void propertiesMustChooseThemForClients(String mode) throws Exception {
        server.getServerParameters().setClientAuthentication(mode);
        server.setTrustManagers(new TrustManagersParameters());
        assertThat(admitted(PUBLIC, fromProperties()))
                .as("the JVM's store is named")
                .isEqualTo("public");
        refusal(Reason.UNTRUSTED, () -> admitted(CLIENT, fromProperties()));

        System.clearProperty(STORE);
        assertError(
                this::fromProperties,
                "ssl.config.server-parameters.client-authentication",
                "any public CA",
                "ssl.config.trust-managers.key-store.resource");
        refusal(Reason.UNTRUSTED, () -> admitted(CLIENT, server.createServerSSLContext()));

        server.getTrustManagers().setIncludeDefaultTrust(true);
        refusal(Reason.UNTRUSTED, () -> admitted(CLIENT, fromProperties()));

        server.setTrustManagers(new TrustManagersParameters());
        server.getTrustManagers().setPins(List.of(PUBLIC.pin()));
        refusal(Reason.UNTRUSTED, () -> admitted(CLIENT, fromProperties()));
    }

    @Test
    void propertiesNeedNoTrustWithAllowedPeersOrWithoutClientCertificates() throws SSLException {
        System.clearProperty(STORE);
        server.setTrustManagers(null);
        server.getServerParameters().setAllowedPeers(List.of("localhost"));
        refusal(Reason.UNTRUSTED, () -> admitted(CLIENT, fromProperties()));

        server.setServerParameters(null);
        assertThat(Handshake.between(plainClient(), fromProperties()).serverName())
                .isEqualTo("server");
    }

    @Test
    void aRefusalNamesThemOnlyIfTheyWouldAcceptTheServer() throws SSLException {
        SSLContextParameters client = client();
        SSLContext context = client.createClientSSLContext();
        assertThat(refusal(Reason.UNTRUSTED, () -> served(context, PUBLIC)))
                .contains("set trustManagers.includeDefaultTrust to true");
        assertThat(refusal(
                        Reason.UNTRUSTED,
                        () -> served(context, TestCertificate.ca("Third").localhost("third"))))
                .doesNotContain("includeDefaultTrust");
        assertThat(refusal(Reason.UNTRUSTED, () -> admitted(PUBLIC, server.createServerSSLContext())))
                .doesNotContain("includeDefaultTrust");

        client.getTrustManagers().setIncludeDefaultTrust(true);
        assertThat(served(client.createClientSSLContext(), PUBLIC)).isEqualTo("public");
    }

    @Test
    void aMissingStoreIsAnErrorWhereItWouldBeUsed() throws SSLException {
        assertThat(served(new SSLContextParameters().createClientSSLContext(), PUBLIC))
                .isEqualTo("public");
        System.setProperty(STORE, folder.resolve("missing.p12").toString());

        assertError(new TrustManagersParameters()::createTrustManagers, "trustManagers", STORE, "missing.p12");
        assertError(new SSLContextParameters()::createClientSSLContext, "trustManagers", STORE);
        server.getTrustManagers().setIncludeDefaultTrust(true);
        assertError(server::createSSLContext, "trustManagers", STORE);
        SSLContextParameters client = client();
        client.getTrustManagers().setIncludeDefaultTrust(true);
        assertError(client::createSSLContext, "trustManagers.includeDefaultTrust", STORE);
        server.setTrustManagers(null);
        assertError(server::createServerSSLContext, "trustManagers", STORE);
        assertError(TestFiles.store("https://localhost:1/ca.pem", null)::createKeyStore, "keyStore.resource", STORE);
        // A context for both sides may only ever serve, so it fails when it first meets a peer's certificate.
        assertThat(refusal(Reason.UNTRUSTED, () -> served(new SSLContextParameters().createSSLContext(), PUBLIC)))
                .contains(STORE, "missing.p12");
    }

    @Test
    void aMissingStoreIsNoErrorWhereItIsNotUsed() throws SSLException {
        System.setProperty(STORE, folder.resolve("missing.p12").toString());
        assertThat(served(client().createClientSSLContext(), SERVER)).isEqualTo("server");
        SSLContextParameters keysOnly = TestFiles.parameters(TestFiles.inline(SERVER), null);
        for (SSLContext context : List.of(keysOnly.createServerSSLContext(), keysOnly.createSSLContext())) {
            assertThat(Handshake.between(plainClient(), context).serverName()).isEqualTo("server");
        }

        assertThat(JvmTrustStore.problem()).isNotNull();
        System.setProperty(STORE + "Type", "Windows-ROOT");
        assertThat(JvmTrustStore.problem()).as("a type that reads no file").isNull();
    }

    private SSLContext fromProperties() {
        return DefaultTlsContext.load(SettingsReader.context(server, Setting.property("ssl.config")))
                .server()
                .sslContext();
    }

    private static String served(SSLContext client, TestCertificate server) throws SSLException {
        return Handshake.between(client, PlainJsse.context(server, CA)).serverName();
    }

    /** The client sends its certificate whichever CAs the server asks for. */
    private static String admitted(TestCertificate client, SSLContext server) throws Exception {
        SSLContext insistent = SSLContext.getInstance("TLS");
        insistent.init(
                new KeyManager[] {PlainJsse.presenting(client.keys().getPrivate(), client.chain())},
                client().getTrustManagers().createTrustManagers(),
                null);
        return Handshake.between(Fixtures.engine(insistent, "localhost"), Fixtures.demanding(server))
                .clientName();
    }
}
