package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import dev.jsse.HandshakeFailure;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Failures;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Unchecked;
import io.micrometer.observation.ObservationRegistry;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.ldap.NamingException;
import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.LdapTemplate;
import org.springframework.ldap.core.support.AbstractContextSource;
import org.springframework.ldap.core.support.DefaultTlsDirContextAuthenticationStrategy;
import org.springframework.ldap.core.support.LdapContextSource;
import org.springframework.ldap.core.support.ObservationContextSource;
import org.springframework.ldap.pool2.factory.PooledContextSource;
import org.springframework.ldap.transaction.compensating.manager.TransactionAwareContextSourceProxy;
import org.springframework.util.function.SingletonSupplier;

/** Boot's context source, the application's own, and who else may set their TLS. */
class LdapTest extends ClientTest {

    static final String ADMIN = "cn=admin";
    static final String PASSWORD = "hunter2";

    private static final String BASE = "dc=example";

    /** Its two listeners with TLS require a certificate. */
    private static final Supplier<InMemoryDirectoryServer> DIRECTORY = SingletonSupplier.of(() -> Unchecked.get(() -> {
        SSLContext context = PlainJsse.context(SERVER, CA);
        InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig(BASE);
        config.addAdditionalBindCredentials(ADMIN, PASSWORD);
        config.setListenerConfigs(
                new InMemoryListenerConfig("plain", Loopback.ADDRESS, 0, null, null, null),
                new InMemoryListenerConfig(
                        "ldap", Loopback.ADDRESS, 0, null, null, context.getSocketFactory(), true, true),
                new InMemoryListenerConfig(
                        "ldaps", Loopback.ADDRESS, 0, context.getServerSocketFactory(), null, null, true, true));
        InMemoryDirectoryServer server = new InMemoryDirectoryServer(config);
        server.add("dn: " + BASE, "objectClass: domain", "dc: example");
        server.startListening();
        return server;
    }));

    static final WireProtocol WIRE = () -> DIRECTORY.get().getListenPort("plain");

    static LdapContextSource source(String... urls) {
        LdapContextSource source = new LdapContextSource();
        source.setUrls(urls);
        return source;
    }

    static void assertAnswers(ContextSource source) {
        assertThat(new LdapTemplate(source).lookupContext(BASE).getStringAttribute("dc"))
                .isEqualTo("example");
    }

    /** With no user, Spring LDAP reads anonymously, and its own StartTLS would not run. */
    @ParameterizedTest
    @ValueSource(strings = {"ldaps", "ldap"})
    void theFlagAloneEnablesTls(String scheme) {
        // Boot refuses a bundle that has a list.
        config("secure-socket-protocols", TLS_1_2);
        properties.put(
                "spring.ldap.urls", scheme + "://localhost:" + DIRECTORY.get().getListenPort(scheme));
        App app = boot();
        ContextSource source = app.getBean(ContextSource.class);
        assertAnswers(source);

        trust(FOREIGN_CA);
        app.reload("ldap");
        Failures failures = Failures.of(app.getBean(TlsContexts.class).global().orElseThrow());
        // JNDI's reader may be the thread that meets the refusal, and the caller then hears only of a closed socket.
        assertThatThrownBy(() -> assertAnswers(source)).isInstanceOf(NamingException.class);
        failures.next(HandshakeFailure.Reason.UNTRUSTED);
    }

    @Test
    void aServerWithoutTlsIsRefused() {
        properties.put("spring.ldap.urls", "ldap://localhost:" + WIRE.backendPort());
        assertThatThrownBy(() -> assertAnswers(boot().getBean(ContextSource.class)))
                .hasStackTraceContaining("declined StartTLS");

        Loopback other = closing(new Loopback().serve(peer -> {
            Loopback.writeLine(peer, "220 ready");
            peer.getInputStream().readAllBytes();
        }));
        LdapContextSource source = source("ldap://localhost:" + other.port());
        own(app -> source);
        assertThatThrownBy(() -> assertAnswers(source)).hasStackTraceContaining("is not LDAP");
    }

    /** Boot's own socket factory is one for the JVM. */
    @Test
    void twoSourcesInOneJvmKeepTheirOwnContexts() {
        DataStoreAssertions.otherContext(this);
        TlsTerminator front = front(WIRE, SERVER);
        LdapContextSource first = source("ldaps://localhost:" + front.port());
        LdapContextSource second = source("ldaps://localhost:" + front.port());
        first.afterPropertiesSet();
        own(app -> {
            PooledContextSource pool = new PooledContextSource(null);
            pool.setContextSource(new ObservationContextSource(first, ObservationRegistry.NOOP));
            return new LdapTemplate(new TransactionAwareContextSourceProxy(pool));
        });
        own(app -> DataStoreAssertions.tlsFor(app, AbstractContextSource.class)
                .orElseThrow()
                .secure(second, DataStoreAssertions.other(app)));
        assertAnswers(first);
        assertThat(front.last().client()).isEqualTo("alice");
        assertAnswers(second);
        assertThat(front.last().client()).isEqualTo("bob");
    }

    @Test
    void aConflictingSettingStopsStartUp() {
        LdapContextSource strategy = source("ldap://localhost:1");
        strategy.setAuthenticationStrategy(new DefaultTlsDirContextAuthenticationStrategy());
        assertStops(() -> own(app -> strategy), "ldap", "DefaultTlsDirContextAuthenticationStrategy");
        assertStops(() -> own(app -> source("ldap://localhost:1", "ldaps://localhost:1")), "ldap", "mixes");

        LdapContextSource ready = source("ldap://localhost:1");
        assertStops(
                () -> start("ldap", App.NO_PARTS, app -> app.getBeanFactory().registerSingleton("ready", ready)),
                "ldap",
                "'ready'");

        properties.put("spring.ldap.base-environment.java.naming.ldap.factory.socket", "example.Sockets");
        assertStops(() -> start("ldap"), "ldap", "java.naming.ldap.factory.socket");
        properties.put("spring.ldap.ssl.bundle", "global-client");
        assertStops(() -> start("ldap"), "ldap", "spring.ldap.ssl.bundle");
    }

    @Test
    void bootsEmbeddedDirectoryIsLeftAlone() {
        properties.put("spring.ldap.embedded.base-dn", BASE);
        App app = start("ldap", "(Embedded)?Ldap", own -> {});
        Unchecked.get(() ->
                app.getBean(InMemoryDirectoryServer.class).add("dn: " + BASE, "objectClass: domain", "dc: example"));
        assertAnswers(app.getBean(ContextSource.class));
    }

    private App boot() {
        return start("ldap", "Ldap", app -> {});
    }

    private App own(Function<App, Object> bean) {
        return start("ldap", App.NO_PARTS, app -> app.registerBean("own", Object.class, () -> bean.apply(app)));
    }
}
