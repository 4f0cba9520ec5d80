package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.AES_256;
import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.demanding;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.jsse.provider.BouncyCastleJsseProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is special to Conscrypt and BCJSSE. The profiles of their names run the other tests on them. */
@Isolated
class ProviderTest {

    private static final String CONSCRYPT = "Conscrypt";
    private static final String BCJSSE = "BCJSSE";
    private static final List<String> TLS_1_3_SUITES =
            List.of("TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384", "TLS_CHACHA20_POLY1305_SHA256");

    @ParameterizedTest
    @ValueSource(strings = {CONSCRYPT, BCJSSE})
    void theJarAloneServesAndConnectsAndTheJvmIsUnchanged(String provider) {
        SSLContextParameters parameters = on(provider, SERVER);
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        SSLContext server = parameters.createServerSSLContext();
        SSLContext client = on(provider, CLIENT).createClientSSLContext();
        SSLContext stranger = PlainJsse.context(FOREIGN_CA.localhost("stranger"), CA);
        for (Transport way : Transport.values()) {
            for (String protocol : List.of(TLS_1_3, TLS_1_2)) {
                assertThat(way.meet(PlainJsse.context(CLIENT, CA), protocol, server))
                        .isTrue();
                assertThat(way.meet(plainClient(), protocol, server)).isFalse();
                assertThat(way.meet(client, protocol, server)).isTrue();
                assertThat(way.meet(client, protocol, stranger)).isFalse();
            }
        }
        refusal(
                Reason.HOST_NAME,
                () -> Handshake.between(
                        engine(client, "other.test"), plainServer().createSSLEngine()));
        assertThat(server.getProvider().getName()).isEqualTo(provider);
        assertThat(Security.getProvider(provider)).isNull();
        assertThat(on(null, SERVER).createSSLContext().getProvider().getName()).isEqualTo("SunJSSE");
    }

    @Test
    void oneThatIsRegisteredIsUsedAsItIs() {
        Provider registered = new BouncyCastleJsseProvider();
        Security.addProvider(registered);
        try {
            SSLContext server = on(BCJSSE, SERVER).createServerSSLContext();
            assertThat(server.getProvider() == registered).isTrue();
            assertThat(Transport.ENGINES.meet(plainClient(), TLS_1_2, server)).isTrue();
        } finally {
            Security.removeProvider(BCJSSE);
        }
    }

    @ParameterizedTest
    @CsvSource({"Conscrypt, conscrypt-openjdk-uber", "BCJSSE, bctls-jdk18on"})
    void aMissingJarIsNamed(String provider, String jar) throws Exception {
        URL ours =
                SSLContextParameters.class.getProtectionDomain().getCodeSource().getLocation();
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader alone = new URLClassLoader(new URL[] {ours}, ClassLoader.getPlatformClassLoader())) {
            Thread.currentThread().setContextClassLoader(alone);
            Class<?> type = alone.loadClass(SSLContextParameters.class.getName());
            Object parameters = type.getConstructor().newInstance();
            type.getMethod("setProvider", String.class).invoke(parameters, provider);
            assertThatThrownBy(() -> type.getMethod("createSSLContext").invoke(parameters))
                    .cause()
                    .hasMessageContainingAll("provider:", "not on the class path", jar);
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
        assertError(on(provider.toLowerCase(), SERVER)::open, "provider", "Write " + provider);
    }

    @ParameterizedTest
    @CsvSource({"Conscrypt, BCJSSE", "BCJSSE, Conscrypt"})
    void postQuantumAdmitsTheHybridGroupAndRefusesX25519(String ours, String theirs) {
        SSLContextParameters strict = on(ours, SERVER);
        strict.setPreset("post-quantum");
        SSLContextParameters classical = on(theirs, SERVER);
        classical.setNamedGroups(List.of("x25519", "secp256r1"));
        try (TlsContext tls = strict.open();
                TlsContext hybrid = on(theirs, SERVER).open();
                TlsContext old = classical.open()) {
            assertThat(tls.server().namedGroups()).startsWith("X25519MLKEM768");
            assertThat(((DefaultTlsSide) hybrid.client()).offersHybridKeyExchange())
                    .isTrue();
            assertThat(((DefaultTlsSide) old.client()).offersHybridKeyExchange())
                    .isFalse();
            for (Transport way : Transport.values()) {
                for (SSLContext server : List.of(tls.server().sslContext(), tls.sslContext())) {
                    assertThat(way.meet(hybrid.client().sslContext(), TLS_1_3, server))
                            .isTrue();
                    assertThat(way.meet(old.client().sslContext(), TLS_1_3, server))
                            .isFalse();
                }
                assertThat(way.meet(
                                tls.client().sslContext(),
                                TLS_1_3,
                                hybrid.server().sslContext()))
                        .isTrue();
                assertThat(way.meet(
                                tls.client().sslContext(), TLS_1_3, old.server().sslContext()))
                        .isFalse();
            }
            for (SSLContext context : List.of(tls.server().sslContext(), tls.sslContext())) {
                SSLEngine overwritten = context.createSSLEngine();
                overwritten.setSSLParameters(new SSLParameters());
                assertThatThrownBy(() -> Handshake.between(engine(old.client().sslContext(), "localhost"), overwritten))
                        .isInstanceOf(SSLException.class);
            }
        }
    }

    /** Bouncy Castle under another class stands in for a JDK that has the group: only JSSE's API reaches it. */
    @Test
    void postQuantumNeedsNoMoreThanTheStandardApi() {
        assumeThat(Runtime.version().feature()).isGreaterThanOrEqualTo(20);
        Provider beneath = new BouncyCastleJsseProvider(new BouncyCastleProvider());
        Security.addProvider(new Provider("Later", "1", "") {
            @Override
            public Service getService(String type, String algorithm) {
                Service service = type.equals("SSLContext") ? beneath.getService(type, algorithm) : null;
                return service == null
                        ? null
                        : new Service(this, type, algorithm, service.getClassName(), null, null) {
                            @Override
                            public Object newInstance(Object parameter) throws NoSuchAlgorithmException {
                                return service.newInstance(parameter);
                            }
                        };
            }
        });
        try {
            SSLContextParameters strict = on("Later", SERVER);
            strict.setPreset("post-quantum");
            SSLContext server = strict.createServerSSLContext();
            assertThat(Transport.ENGINES.meet(on(CONSCRYPT, null).createClientSSLContext(), TLS_1_3, server))
                    .isTrue();
            SSLContextParameters classical = on(CONSCRYPT, null);
            classical.setNamedGroups(List.of("x25519"));
            assertThat(Transport.ENGINES.meet(classical.createClientSSLContext(), TLS_1_3, server))
                    .isFalse();
        } finally {
            Security.removeProvider("Later");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {CONSCRYPT, BCJSSE})
    void anUnknownGroupIsAnError(String provider) {
        SSLContextParameters parameters = on(provider, SERVER);
        parameters.setNamedGroups(List.of("x25519", "secp256r"));
        assertError(parameters::open, "namedGroups", "secp256r1");
    }

    @ParameterizedTest
    @ValueSource(strings = {CONSCRYPT, BCJSSE})
    void aListWithNoSuiteForAProtocolTurnsItOff(String provider) throws SSLException {
        SSLContextParameters parameters = on(provider, SERVER);
        parameters.setCipherSuites(Fixtures.suites(AES_128));
        SSLContext older = parameters.createServerSSLContext();
        assertThat(Handshake.between(plainClient(), older).suite()).isEqualTo(AES_128);
        assertThat(Transport.ENGINES.meet(plainClient(), TLS_1_3, older)).isFalse();
        assertThat(Transport.ENGINES.meet(plainClient(), only -> only.setCipherSuites(new String[] {AES_256}), older))
                .isFalse();

        parameters.setCipherSuites(Fixtures.suites(TLS_1_3_SUITES.toArray(new String[0])));
        SSLContext newer = parameters.createServerSSLContext();
        for (Transport way : Transport.values()) {
            assertThat(way.meet(plainClient(), TLS_1_3, newer)).isTrue();
            assertThat(way.meet(plainClient(), TLS_1_2, newer)).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {CONSCRYPT, BCJSSE})
    void theNameAndTheClientsSuitesChooseAmongKeysOfBothKinds(String provider) throws SSLException {
        SSLContextParameters parameters =
                on(provider, CA.issue("rsa").names("a.test").rsa().build());
        parameters
                .getKeyManagers()
                .setKeyStores(List.of(
                        TestFiles.inline(CA.issue("ec").names("a.test").build()),
                        TestFiles.inline(CA.issue("p384")
                                .names("b.test")
                                .curve("secp384r1")
                                .build())));
        SSLContext server = parameters.createServerSSLContext();
        for (String protocol : List.of(TLS_1_3, TLS_1_2)) {
            Handshake named = Handshake.between(engine(plainClient(), "b.test", protocol), server.createSSLEngine());
            assertThat(named.serverName()).as(protocol).isEqualTo("p384");
            assertThat(named.server().getSession().getProtocol()).isEqualTo(protocol);
        }
        for (String suite : List.of(AES_128, AES_128.replace("ECDSA", "RSA"))) {
            assertThat(Handshake.between(engine(plainClient(), "a.test", TLS_1_2, suite), server.createSSLEngine())
                            .serverName())
                    .isEqualTo(suite.equals(AES_128) ? "ec" : "rsa");
        }
    }

    @Test
    void bcjsseRestrictsSignatureSchemesOnAnyJava() {
        SSLContextParameters parameters = on(BCJSSE, null);
        parameters.setSignatureSchemes(List.of("ecdsa_secp256r1_sha256"));
        assertThat(Transport.ENGINES.meet(parameters.createClientSSLContext(), TLS_1_3, plainServer()))
                .isTrue();
        parameters.setSignatureSchemes(List.of("rsa_pss_rsae_sha256"));
        assertThat(Transport.ENGINES.meet(parameters.createClientSSLContext(), TLS_1_3, plainServer()))
                .isFalse();
    }

    @Test
    void whatConscryptWouldPassOverIsAnError() throws NoSuchAlgorithmException {
        SSLContextParameters suites = on(CONSCRYPT, SERVER);
        suites.getServerParameters().setCipherSuites(Fixtures.suites(TLS_1_3_SUITES.get(1)));
        assertError(suites::open, "serverParameters.cipherSuites", "TLS 1.3", TLS_1_3_SUITES.get(0));

        SSLContextParameters schemes = on(CONSCRYPT, SERVER);
        schemes.setSignatureSchemes(List.of("ecdsa_secp256r1_sha256"));
        assertError(schemes::open, "signatureSchemes", "Conscrypt");

        SSLContextParameters random = on(CONSCRYPT, SERVER);
        random.setSecureRandom(new SecureRandomParameters());
        random.getSecureRandom().setAlgorithm("DRBG");
        assertError(random::open, "secureRandom", "Conscrypt");

        SSLContextParameters name = on(CONSCRYPT, SERVER);
        name.getClientParameters().setSniHostNames(List.of("billing"));
        assertError(name::open, "clientParameters.sniHostNames", "billing");

        assertError(
                on(
                        CONSCRYPT,
                        CA.issue("edwards")
                                .keys(KeyPairGenerator.getInstance("Ed25519").generateKeyPair())
                                .build())::open,
                "keyManagers.keyStore",
                "Conscrypt");
    }

    @ParameterizedTest
    @ValueSource(strings = {TLS_1_3, TLS_1_2})
    void conscryptResumesButNotPastADemandForACertificate(String protocol) throws Exception {
        SSLContext server = on(CONSCRYPT, SERVER).createServerSSLContext();
        SSLContext client = plainClient();
        Callable<SSLEngine> next = () -> engine(client, "localhost", protocol);
        Handshake first = answered(Handshake.between(next.call(), server.createSSLEngine()));
        assertThat(answered(Handshake.between(next.call(), server.createSSLEngine()))
                        .resumed(first))
                .isTrue();
        assertThatThrownBy(() -> Handshake.between(next.call(), demanding(server)))
                .isInstanceOf(SSLHandshakeException.class)
                .hasMessageContaining("resumed");
    }

    /** BoringSSL sends its tickets with the first data. */
    private static Handshake answered(Handshake handshake) throws SSLException {
        ByteBuffer records = ByteBuffer.allocate(65_536);
        handshake.server().wrap(ByteBuffer.allocate(1), records);
        for (records.flip(); records.hasRemaining(); ) {
            handshake.client().unwrap(records, ByteBuffer.allocate(65_536));
            for (Runnable task; (task = handshake.client().getDelegatedTask()) != null; ) {
                task.run();
            }
        }
        return handshake;
    }

    private static SSLContextParameters on(String provider, TestCertificate identity) {
        SSLContextParameters parameters = TestFiles.parameters(identity, CA);
        parameters.setProvider(provider);
        return parameters;
    }
}
