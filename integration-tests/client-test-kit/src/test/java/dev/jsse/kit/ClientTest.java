package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the tests share: our CA, a foreign one that the JVM trusts, and a configuration to add to. */
@Timeout(90)
public abstract class ClientTest {

    public static final TestCertificate CA = TestCertificate.ca("Our CA");
    public static final TestCertificate FOREIGN_CA = TestCertificate.ca("Foreign CA");
    public static final TestCertificate SERVER =
            CA.issue("server").names("localhost").build();
    public static final TestCertificate FOREIGN_SERVER = FOREIGN_CA.localhost("foreign");
    public static final TestCertificate ALICE = CA.issue("alice").build();
    public static final TestCertificate BOB = CA.issue("bob").build();
    public static final String TLS_1_2 = "TLSv1.2";
    public static final String TLS_1_3 = "TLSv1.3";

    static {
        Path store = Path.of("target/jvm-trust.jks").toAbsolutePath();
        TestFiles.write(store, TestFiles.trustStore("JKS", FOREIGN_CA));
        System.setProperty("javax.net.ssl.trustStore", store.toString());
        System.setProperty("javax.net.ssl.trustStorePassword", TestFiles.PASSWORD);
    }

    public final Map<String, Object> properties =
            new HashMap<>(Map.of("spring.reactor.netty.shutdown-quiet-period", "0s"));

    @TempDir
    public Path folder;

    private final List<AutoCloseable> running = new ArrayList<>();

    @BeforeEach
    public void writeFiles() {
        config("key-managers.key-store.resource", identity(ALICE));
        config("trust-managers.key-store.resource", trust(CA));
    }

    @AfterEach
    public void stop() throws Exception {
        for (int i = running.size() - 1; i >= 0; i--) {
            running.get(i).close();
        }
    }

    public Path identity(TestCertificate identity) {
        return TestFiles.write(folder.resolve("identity.pem"), identity.chainPem() + identity.keyPem());
    }

    public Path trust(TestCertificate ca) {
        return TestFiles.writeTrust(folder.resolve("ca.pem"), ca);
    }

    public void config(String key, Object value) {
        properties.put("ssl.config." + key, value.toString());
    }

    public void turnOn(String component) {
        properties.putIfAbsent("ssl.component." + component + ".use-global-ssl-context-parameters", true);
    }

    /** Starts with the row's flag on, and no other. */
    public App start(Row row) {
        properties.putAll(row.properties());
        return start(row.component(), row.bootParts(), app -> {});
    }

    public App start(String component) {
        return start(component, App.NO_PARTS, app -> {});
    }

    public App start(String component, String bootParts, Consumer<App> ownBeans) {
        turnOn(component);
        App app = closing(new App(TestedProvider.choose(properties)));
        ownBeans.accept(app);
        app.autoConfigure(bootParts).refresh();
        return app;
    }

    public <T extends AutoCloseable> T closing(T resource) {
        running.add(resource);
        return resource;
    }

    public TlsTerminator front(WireProtocol wire, TestCertificate identity) {
        return front(wire, identity, socket -> {});
    }

    public TlsTerminator front(WireProtocol wire, TestCertificate identity, Consumer<SSLSocket> limits) {
        return closing(new TlsTerminator(wire, PlainJsse.context(identity, CA), limits));
    }

    public static URI at(int port) {
        return URI.create("https://localhost:" + port);
    }

    public static URI byAddress(TlsTerminator front) {
        return URI.create("https://127.0.0.1:" + front.port());
    }

    public static TlsTerminator.Visit visit(Row.Caller client, TlsTerminator front) throws Exception {
        return visit(client, front, at(front.port()));
    }

    public static TlsTerminator.Visit visitByAddress(Row.Caller client, TlsTerminator front) throws Exception {
        return visit(client, front, byAddress(front));
    }

    private static TlsTerminator.Visit visit(Row.Caller client, TlsTerminator front, URI address) throws Exception {
        int before = front.visits().size();
        client.call(address);
        assertThat(front.visits()).hasSizeGreaterThan(before);
        return front.last();
    }

    /** The client must come, and leave before the handshake is complete. */
    public static void assertRefuses(Row.Caller client, TlsTerminator front) {
        assertRefuses(client, front, at(front.port()));
    }

    public static void assertRefuses(Row.Caller client, TlsTerminator front, URI address) {
        int connections = front.connections();
        int visits = front.visits().size();
        assertThatThrownBy(() -> client.call(address))
                .isInstanceOf(Exception.class)
                .isNotInstanceOf(InterruptedException.class);
        assertThat(front.connections()).isGreaterThan(connections);
        assertThat(front.visits()).hasSize(visits);
    }

    public static void assertStops(ThrowingCallable start, String component, String words) {
        assertThatThrownBy(start)
                .satisfies(failure -> assertThat(Stream.iterate(failure, Objects::nonNull, Throwable::getCause))
                        .filteredOn(TlsConfigurationException.class::isInstance)
                        .singleElement()
                        .extracting(Throwable::getMessage)
                        .asString()
                        .contains("ssl.component." + component, words));
    }
}
