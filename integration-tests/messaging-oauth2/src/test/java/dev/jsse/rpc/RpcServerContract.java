package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsContext;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.test.util.ReflectionTestUtils;

/** What the gRPC and RSocket servers must do, by their flag and by a bundle of ours. */
abstract class RpcServerContract extends ClientTest {

    private static final String AES_128 = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
    private static final String AES_256 = "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384";

    abstract String component();

    /** Where Boot's TLS properties for this server are. */
    abstract String bootSsl();

    /** Boot's word for a required client certificate. */
    abstract String required();

    abstract App startServer();

    abstract SSLSession visit(Peer peer) throws IOException;

    @BeforeEach
    void serve() {
        identity(SERVER);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itKeepsToTheContextAndFollowsRotation(boolean byFlag) throws Exception {
        if (!byFlag) {
            byBundle();
        }
        config("server-parameters.client-authentication", "require");
        config("server-parameters.cipher-suites", AES_128 + ",TLS_AES_128_GCM_SHA256");
        TlsContext context = startServer().getBean(TlsContexts.class).global().orElseThrow();
        Peer alice = new Peer(ALICE, CA);
        Peer old = limited(AES_128);
        assertThat(visit(alice).getCipherSuite()).isEqualTo("TLS_AES_128_GCM_SHA256");
        assertThat(visit(old).getProtocol()).isEqualTo(TLS_1_2);
        assertRefused(limited(AES_256));
        assertRefused(new Peer(null, CA));
        assertRefused(new Peer(FOREIGN_SERVER, CA));

        identity(CA.localhost("renewed"));
        assertThat(context.reload()).isTrue();
        assertThat(TestFiles.commonName(visit(new Peer(BOB, CA)).getPeerCertificates()[0]))
                .isEqualTo("renewed");

        // These two have sessions to resume.
        visit(alice);
        visit(old);
        trust(FOREIGN_CA);
        assertThat(context.reload()).isTrue();
        assertRefused(alice);
        assertRefused(old);
        visit(new Peer(FOREIGN_SERVER, CA));
    }

    @Test
    @Tag("slow")
    void itKeepsToTheProtocolAndTheAllowedPeers() throws Exception {
        config("server-parameters.client-authentication", "require");
        config("server-parameters.secure-socket-protocols", TLS_1_3);
        config("server-parameters.allowed-peers", "localhost");
        startServer();
        assertThat(visit(new Peer(SERVER, CA)).getProtocol()).isEqualTo(TLS_1_3);
        assertRefused(new Peer(ALICE, CA));
        assertRefused(
                new Peer(PlainJsse.context(SERVER, CA), only -> only.setEnabledProtocols(new String[] {TLS_1_2})));
    }

    @Test
    @Tag("slow")
    void withNoClientAuthenticationItAdmitsAnyone() throws Exception {
        startServer();
        assertThat(visit(new Peer(ALICE, CA)).getLocalCertificates()).isNull();
    }

    @Test
    @Tag("slow")
    @EnabledForJreRange(min = JRE.JAVA_21, disabledReason = "An older JDK can't set groups for one connection")
    void itKeepsToTheNamedGroups() throws Exception {
        config("server-parameters.named-groups", "secp256r1");
        startServer();
        assertThat(visit(withGroup("secp256r1")).getProtocol()).isEqualTo(TLS_1_3);
        assertRefused(withGroup("x25519"));
    }

    /** As the release needed it. */
    @ParameterizedTest
    @ValueSource(strings = {"none", "require"})
    @Tag("slow")
    void bootsClientAuthStaysBesideABundle(String ours) throws Exception {
        byBundle();
        config("server-parameters.client-authentication", ours);
        config("cipher-suites-filter.include", ".*");
        properties.put(bootSsl() + ".client-auth", required());
        startServer();
        visit(new Peer(ALICE, CA));
        assertRefused(new Peer(null, CA));
    }

    @ParameterizedTest
    @CsvSource({"bundle,global-server", "enabled,false", "client-auth,none"})
    void bootsPropertyBesideTheFlagStopsStartUp(String key, String value) {
        properties.put(bootSsl() + "." + key, value);
        assertStops(() -> start(component()), component(), bootSsl() + "." + key);
    }

    private void byBundle() {
        properties.put("ssl.component." + component() + ".use-global-ssl-context-parameters", false);
        properties.put(bootSsl() + ".bundle", "global-server");
    }

    private static Peer limited(String suite) {
        return new Peer(PlainJsse.context(ALICE, CA), socket -> {
            socket.setEnabledProtocols(new String[] {TLS_1_2});
            socket.setEnabledCipherSuites(new String[] {suite});
        });
    }

    private static Peer withGroup(String group) {
        return new Peer(PlainJsse.context(ALICE, CA), socket -> {
            var parameters = socket.getSSLParameters();
            ReflectionTestUtils.invokeMethod(parameters, "setNamedGroups", (Object) new String[] {group});
            socket.setSSLParameters(parameters);
        });
    }

    private void assertRefused(Peer peer) {
        assertThatThrownBy(() -> visit(peer))
                .isInstanceOf(IOException.class)
                .isNotInstanceOfAny(java.net.SocketTimeoutException.class, java.net.ConnectException.class);
    }
}
