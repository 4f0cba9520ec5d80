package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestedProvider;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/** An OCSP responder accepts requests and never answers. */
@Tag("slow")
class SlowResponderContractTest extends ServerContract {

    private static final String TIMEOUT = "com.sun.security.ocsp.timeout";
    private static final int THREADS = 16;
    private static final Duration GENEROUS = Duration.ofSeconds(20);

    private final OcspResponder responder = new OcspResponder(CA);
    private final ExecutorService clients = Executors.newCachedThreadPool();

    /** No request times out during the test, so a client is served only if a thread is free. */
    @BeforeEach
    void neverTimeOut() {
        System.setProperty(TIMEOUT, "600");
    }

    @AfterEach
    void stop() {
        System.clearProperty(TIMEOUT);
        responder.close();
        clients.shutdown();
    }

    @EachServerVariant
    void clientsWhoseAnswersAreCachedAreStillJudged(ServerVariant variant) {
        assumeTrue(variant.equals(ServerVariant.all().get(0)), "one variant of each server is enough");
        responder.life = Duration.ofHours(1);
        TestCertificate known = peer("known");
        TestCertificate revoked = peer("revoked");
        responder.revoked.add(revoked.certificate().getSerialNumber());
        config("trust-managers.revocation.ocsp", "soft-fail");
        requireClientCertificates();
        properties.put("server.tomcat.threads.max", THREADS);
        properties.put("server.jetty.threads.max", THREADS);
        properties.put("server.jetty.threads.acceptors", 1);
        properties.put("server.jetty.threads.selectors", 1);
        try (RunningServer server = start(variant)) {
            assertServed(get(client(known), server), "known");
            client(revoked).assertRefused(server.port());

            responder.hang();
            List<Future<String>> strangers;
            try {
                strangers = Stream.generate(() -> get(client(peer("new")), server))
                        .limit(THREADS)
                        .toList();
                await().atMost(GENEROUS).until(() -> responder.requests.get() == 2 + THREADS);
                // The other providers have no delegated tasks, and nothing waits long on an event loop.
                boolean onEventLoop =
                        !TestedProvider.isJdk() && Set.of("netty", "undertow").contains(variant.server());
                await().atMost(GENEROUS)
                        .until(() -> strangers.stream()
                                        .filter(reply -> !reply.isDone())
                                        .count()
                                == (onEventLoop ? 0 : 4));

                assertServed(get(client(known), server), "known");
                client(revoked).assertRefused(server.port());
                assertThat(strangers).filteredOn(reply -> !reply.isDone()).hasSize(onEventLoop ? 0 : 4);
            } finally {
                responder.resume();
            }
            strangers.forEach(stranger -> assertServed(stranger, "new"));
        }
    }

    private TestCertificate peer(String name) {
        return CA.issue(name).ocsp(responder.url()).build();
    }

    private Future<String> get(HttpsProbe client, RunningServer server) {
        return clients.submit(() -> client.get(server.port()).body());
    }

    private static void assertServed(Future<String> reply, String name) {
        assertThat(reply).succeedsWithin(GENEROUS).isEqualTo(name);
    }
}
