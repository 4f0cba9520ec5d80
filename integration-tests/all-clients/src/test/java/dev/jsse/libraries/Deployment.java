package dev.jsse.libraries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.jsse.libraries.StandInServer.Visit;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** The certificate files, a server for each library, and an application that has only the one flag on. */
final class Deployment implements AutoCloseable {

    static final TestCertificate CA = TestCertificate.ca("ca");
    static final SSLContext TRUSTED = PlainJsse.context(CA.localhost("server"), CA);
    static final SSLContext OTHER_CA =
            PlainJsse.context(TestCertificate.ca("other-ca").localhost("server"), CA);
    private static final SSLContext OTHER_HOST =
            PlainJsse.context(CA.issue("server").names("other.test").build(), CA);

    /** Each of these clients has a default address, or looks for the machine's name. A test turns on what it needs. */
    private static final String[] QUIET = {
        "spring.cloud.config.enabled=false",
        "spring.cloud.vault.enabled=false",
        "spring.cloud.gateway.server.webflux.enabled=false",
        "eureka.client.enabled=false",
        "spring.cloud.inetutils.ignored-interfaces=.*",
        "server.address=127.0.0.1",
        "server.port=0",
        "server.shutdown=immediate",
        "spring.main.banner-mode=off",
        "spring.main.lazy-initialization=true"
    };

    @EnableAutoConfiguration
    static class Application {}

    private final Path keys;
    private final Path trust;
    private final Map<Library, StandInServer> servers = new EnumMap<>(Library.class);
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private ConfigurableApplicationContext application;
    private int identities;

    Deployment(Path folder) {
        keys = folder.resolve("tls.pem");
        trust = TestFiles.writeTrust(folder.resolve("ca.crt"), CA);
        rotate();
    }

    StandInServer server(Library library) {
        return servers.computeIfAbsent(library, unused -> closing(Unchecked.get(() -> new StandInServer(TRUSTED))));
    }

    <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }

    ConfigurableApplicationContext application() {
        return application;
    }

    ConfigurableApplicationContext start(Class<?> source, String... properties) {
        application = closing(new SpringApplicationBuilder(Application.class, source)
                .properties(QUIET)
                .properties(
                        "spring.application.name=shop",
                        "spring.main.web-application-type=none",
                        "ssl.config.key-managers.key-store.resource=" + keys,
                        "ssl.config.trust-managers.key-store.resource=" + trust,
                        "ssl.config.secure-socket-protocols=TLSv1.3",
                        "ssl.component.all-clients.use-global-ssl-context-parameters=true")
                .run(Stream.of(properties).map("--"::concat).toArray(String[]::new)));
        return application;
    }

    /** One client makes all the calls, and its server differs in one thing each time. */
    void assertEnforcedOn(Library library) throws Exception {
        Library.Call call = library.client(this);

        assertPresents(identity(), library, call);
        assertRefuses("another CA", library, call, OTHER_CA, "TLSv1.3");
        assertRefuses("another host name", library, call, OTHER_HOST, "TLSv1.3");
        assertRefuses("an excluded protocol", library, call, TRUSTED, "TLSv1.2");
        // The client has a session to resume again, which still bears the old certificate.
        assertPresents(identity(), library, call);
        rotate();
        assertPresents(identity(), library, call);
    }

    private void assertPresents(String name, Library library, Library.Call call) throws Exception {
        List<Visit> visits = server(library).serve(TRUSTED, "TLSv1.3");
        call.run();
        awaitVisit(visits, "a trusted server");
        assertThat(visits).extracting(Visit::client).containsOnly(name);
        assertThat(visits).anyMatch(visit -> visit.request().contains(library.request()), library.request());
    }

    private void assertRefuses(String what, Library library, Library.Call call, SSLContext server, String protocol) {
        List<Visit> visits = server(library).serve(server, protocol);
        // Some libraries only log a failure, so the server's record decides.
        Throwable failure = catchThrowable(call::run);
        awaitVisit(visits, what + ": " + failure);
        assertThat(visits).as(what).containsOnly(Visit.FAILED_HANDSHAKE);
    }

    private static void awaitVisit(List<Visit> visits, String description) {
        await(description)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30))
                .until(() -> !visits.isEmpty());
    }

    private String identity() {
        return "shop-" + identities;
    }

    private void rotate() {
        identities++;
        TestCertificate next = CA.localhost(identity());
        TestFiles.write(keys, next.keyPem() + next.chainPem());
        if (application != null && application.isActive()) {
            application.getBean(TlsContexts.class).global().orElseThrow().reload();
        }
    }

    @Override
    public void close() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }
}
