package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.AES_256;
import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.SHA_1;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.filter;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.server;
import static dev.jsse.Fixtures.suites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.SecureRandomSpi;
import java.security.Security;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SSLContextParametersTest {

    @Test
    void theClassicExampleMakesAnEngineThatNeedsClientAuthentication(@TempDir Path folder) throws Exception {
        TestFiles.write(folder.resolve("keystore.jks"), TestFiles.keyStore("JKS", "changeit", SERVER));
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            Thread.currentThread().setContextClassLoader(loader);

            KeyStoreParameters ksp = new KeyStoreParameters();
            ksp.setResource("/keystore.jks");
            ksp.setPassword("changeit");
            KeyManagersParameters kmp = new KeyManagersParameters();
            kmp.setKeyStore(ksp);
            SSLContextServerParameters server = new SSLContextServerParameters();
            server.setClientAuthentication(ClientAuthentication.REQUIRE);
            SSLContextParameters scp = new SSLContextParameters();
            scp.setKeyManagers(kmp);
            scp.setServerParameters(server);
            SSLEngine engine = scp.createSSLEngine();

            assertThat(engine.getNeedClientAuth()).isTrue();
            assertThatThrownBy(() -> Handshake.between(engine(plainClient(), "localhost"), engine))
                    .isInstanceOf(SSLHandshakeException.class);
            assertThat(CapturedLog.warningsOf(scp::createSSLContext))
                    .singleElement()
                    .asString()
                    .contains("any public CA's certificate will do");
            scp.setTrustManagers(server().getTrustManagers());
            assertThat(Handshake.between(engine(PlainJsse.context(CLIENT, CA), "localhost"), scp.createSSLEngine())
                            .clientName())
                    .isEqualTo("client");
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    @Test
    void eachKindOfConnectionGetsItsSide() throws IOException {
        SSLContextParameters parameters = server();
        parameters.setCipherSuites(suites(SHA_1));
        parameters.getClientParameters().setCipherSuites(suites(AES_128));
        parameters.getServerParameters().setCipherSuites(suites(AES_256));
        parameters.getServerParameters().setClientAuthentication("want");
        SSLContext both = parameters.createSSLContext();
        try (SSLSocket socket = (SSLSocket) both.getSocketFactory().createSocket();
                SSLServerSocket serverSocket =
                        (SSLServerSocket) both.getServerSocketFactory().createServerSocket()) {
            assertThat(socket.getEnabledCipherSuites()).containsExactly(AES_128);
            assertThat(socket.getWantClientAuth()).isFalse();
            assertThat(serverSocket.getEnabledCipherSuites()).containsExactly(AES_256);
            assertThat(serverSocket.getWantClientAuth()).isTrue();
        }
        assertThat(both.getSocketFactory().getDefaultCipherSuites()).containsExactly(AES_128);
        assertThat(both.createSSLEngine().getWantClientAuth()).isTrue();
        assertThat(both.createSSLEngine().getEnabledCipherSuites()).containsExactly(SHA_1);
        assertThat(Handshake.between(both, plainServer()).suite()).isEqualTo(AES_128);
        assertThat(Handshake.between(plainClient(), both).suite()).isEqualTo(AES_256);

        SSLContext client = parameters.createClientSSLContext();
        SSLContext server = parameters.createServerSSLContext();
        assertThat(client.getDefaultSSLParameters().getCipherSuites()).containsExactly(AES_128);
        assertThat(server.getDefaultSSLParameters().getWantClientAuth()).isTrue();
        assertThat(client.createSSLEngine().getUseClientMode()).isTrue();
        assertThat(Handshake.between(client, plainServer()).suite()).isEqualTo(AES_128);
        assertThat(Handshake.between(plainClient(), server).suite()).isEqualTo(AES_256);
        assertThatThrownBy(() -> Handshake.between(client, server)).isInstanceOf(SSLHandshakeException.class);
    }

    @Test
    void aServerNeedsAnIdentity() {
        assertError(client()::createServerSSLContext, "keyManagers", "no identity", "keyManagers.keyStore.resource");
        assertThat(new SSLContextParameters().createClientSSLContext().getProtocol())
                .isEqualTo("TLS");
    }

    @Test
    void aSidesSessionTimeoutBeatsTheSharedOne() {
        SSLContextParameters parameters = server();
        parameters.setSessionTimeout("5m");
        parameters.getServerParameters().setSessionTimeout(60);
        SSLContext context = parameters.createSSLContext();
        assertThat(context.getClientSessionContext().getSessionTimeout()).isEqualTo(300);
        assertThat(context.getServerSessionContext().getSessionTimeout()).isEqualTo(60);
    }

    @ParameterizedTest
    @ValueSource(strings = {TLS_1_2, TLS_1_3})
    void aServerStopsResumingAfterItsTimeoutWhateverTheClientOffers(String protocol) {
        SSLContextParameters parameters = server();
        parameters.setSessionTimeout(1);
        SSLContext server = parameters.createServerSSLContext();
        SSLContext client = plainClient();
        Callable<Handshake> connect =
                () -> Handshake.between(engine(client, "localhost", protocol), server.createSSLEngine());
        Handshake resumed =
                await().until(connect, first -> Unchecked.get(connect).resumed(first));
        await().until(() -> !connect.call().resumed(resumed));
    }

    @ParameterizedTest
    @ValueSource(strings = {"soon", "-5", "1.5s", "500ms", "99999999999d"})
    void aBadSessionTimeoutIsNamed(String timeout) {
        SSLContextParameters parameters = client();
        parameters.setSessionTimeout(timeout);
        assertError(parameters::createSSLContext, "sessionTimeout", "5m");
    }

    @Test
    void aBadEnumOrFlagIsNamed() {
        SSLContextParameters parameters = server();
        parameters.getServerParameters().setClientAuthentication("need");
        assertError(
                parameters::createSSLContext,
                "serverParameters.clientAuthentication",
                "'need'",
                "[none, want, require]");
        parameters.getServerParameters().setClientAuthentication("");
        assertError(parameters::createSSLContext, "serverParameters.clientAuthentication", "empty");
        parameters.getClientParameters().setHostnameVerification("maybe");
        assertError(parameters::createSSLContext, "clientParameters.hostnameVerification", "true or false");
    }

    @Test
    void providersAndAlgorithmsGoToTheJca() throws SSLException {
        SSLContextParameters parameters = server();
        parameters.setProvider("SunJSSE");
        parameters.getKeyManagers().setProvider("SunJSSE");
        parameters.getKeyManagers().setAlgorithm("PKIX");
        parameters.getTrustManagers().setAlgorithm("SunX509");
        SSLContext context = parameters.createSSLContext();
        assertThat(context.getProvider().getName()).isEqualTo("SunJSSE");
        assertThat(Handshake.between(context, context).serverName()).isEqualTo("server");
        refusal(
                PeerRefusedException.Reason.UNTRUSTED,
                () -> Handshake.between(context, PlainJsse.context(FOREIGN_CA.localhost("rogue"), CA)));

        parameters.setSecureSocketProtocol("TLSv9");
        assertError(parameters::createSSLContext, "secureSocketProtocol", "'TLSv9'", "TLSv1.3");
        parameters.setProvider("Nobody");
        assertError(parameters::createSSLContext, "provider", "'Nobody'", "SunJSSE");
        parameters.getTrustManagers().setAlgorithm("Hope");
        assertError(parameters::createSSLContext, "trustManagers.algorithm", "'Hope'", "PKIX");
        parameters.getKeyManagers().setProvider("SUN");
        assertError(parameters::createSSLContext, "keyManagers.algorithm", "The provider SUN has no KeyManagerFactory");
    }

    @Test
    void eitherPartOfASecureRandomMayBeLeftOut() {
        SecureRandomParameters random = new SecureRandomParameters();
        assertThat(random.createSecureRandom().getAlgorithm()).isEqualTo(new SecureRandom().getAlgorithm());
        random.setProvider("SUN");
        assertThat(random.createSecureRandom().getProvider().getName()).isEqualTo("SUN");
        random.setProvider("SunJSSE");
        assertError(random::createSecureRandom, "secureRandom.provider", "has no SecureRandom");
        random.setProvider(null);
        random.setAlgorithm("SHA1PRNG");
        assertThat(random.createSecureRandom().getAlgorithm()).isEqualTo("SHA1PRNG");
    }

    @Test
    void theHandshakeDrawsOnTheConfiguredSecureRandom() throws SSLException {
        AtomicInteger draws = new AtomicInteger();
        Security.addProvider(new CountingRandomProvider(draws));
        try {
            SSLContextParameters parameters = client();
            parameters.setSecureRandom(new SecureRandomParameters());
            parameters.getSecureRandom().setProvider("Counting");
            SSLContext context = parameters.createSSLContext();
            draws.set(0);
            Handshake.between(context, plainServer());
            assertThat(draws).hasPositiveValue();
        } finally {
            Security.removeProvider("Counting");
        }
    }

    @Test
    void creatingContextsFromManyThreadsChangesNothing() {
        Supplier<SSLContextParameters> same = () -> {
            SSLContextParameters parameters = server();
            parameters.setContext(key -> "require");
            parameters.getServerParameters().setClientAuthentication("{{mode}}");
            parameters.setCipherSuitesFilter(filter(List.of(), List.of(".*CBC.*")));
            return parameters;
        };
        SSLContextParameters parameters = same.get();
        assertThat(IntStream.range(0, 16).parallel().mapToObj(i -> parameters.createSSLEngine()))
                .allMatch(SSLEngine::getNeedClientAuth);
        assertThat(parameters).usingRecursiveComparison().isEqualTo(same.get());
        assertThat(parameters.getServerParameters().getContext()).isNull();
    }

    @Test
    void noTextOfTheSettingsShowsASecret() {
        SSLContextParameters parameters = server();
        parameters.getKeyManagers().setKeyPassword("key-secret");
        parameters.getTrustManagers().getKeyStore().setPassword("store-secret");
        String all = parameters.getKeyManagers().getKeyStore() + " " + parameters.getKeyManagers()
                + SettingsReader.context(parameters, Setting.JAVA);
        assertThat(all)
                .contains("trustManagers.keyStore")
                .doesNotContain(
                        "key-secret",
                        "store-secret",
                        SERVER.keyPem().lines().toList().get(1));
    }

    @Test
    void aContextCannotBeGivenOtherManagers() {
        assertThatThrownBy(() -> client().createSSLContext().init(null, null, null))
                .hasMessageContaining("can't be initialised again");
    }

    private static final class CountingRandomProvider extends Provider {

        CountingRandomProvider(AtomicInteger draws) {
            super("Counting", "1", "Counts the draws on the JVM's generator");
            SecureRandom real = new SecureRandom();
            putService(new Service(this, "SecureRandom", "Counted", "unused", null, null) {
                @Override
                public Object newInstance(Object parameter) {
                    return new SecureRandomSpi() {
                        @Override
                        protected void engineSetSeed(byte[] seed) {}

                        @Override
                        protected void engineNextBytes(byte[] bytes) {
                            draws.incrementAndGet();
                            real.nextBytes(bytes);
                        }

                        @Override
                        protected byte[] engineGenerateSeed(int length) {
                            return real.generateSeed(length);
                        }
                    };
                }
            });
        }
    }
}
