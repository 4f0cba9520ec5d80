package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.HandshakeFailure;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.TlsContext;
import dev.jsse.TlsListener;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Failures;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.springframework.test.util.ReflectionTestUtils;

/**
 * What every client must do. A subclass gives its clients with {@code static Stream<Row> rows()}. Starting is the slow
 * part, so each test asks all that it can of one configuration.
 */
public abstract class ClientContract extends ClientTest {

    private static final String AES_128 = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
    private static final String AES_256 = "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384";
    private static final String CHACHA = "TLS_CHACHA20_POLY1305_SHA256";
    private static final TestCertificate ELSEWHERE =
            CA.issue("elsewhere").names("elsewhere.test").build();
    private static final TestCertificate WITH_FINAL_DOT =
            CA.issue("dotted").names("localhost.").build();
    private static final TestCertificate NEXT_CA = TestCertificate.ca("Next CA");
    private static final TestCertificate NEXT_SERVER = NEXT_CA.localhost("next");
    private static final Path ALICE_AND_BOB = TestFiles.writeKeys(Path.of("target/two-keys.p12"), ALICE, BOB);

    private final Failures failures = new Failures();

    @EachRow
    void itPresentsTheAliasAndAcceptsOnlyOurCaAndTheRightHost(Row row) throws Exception {
        config("key-managers.key-store.resource", ALICE_AND_BOB);
        config("key-managers.key-store.password", TestFiles.PASSWORD);
        config("cert-alias", "bob");
        Row.Caller client = row.maker().make(listenTo(row, start(row)));
        if (row.wire().plainAddress().isPresent()) {
            // First, because what a library sets up for plain text must not serve for TLS afterwards.
            client.call(row.wire().plainAddress().orElseThrow());
        }
        TlsTerminator front = front(row.wire(), SERVER);
        assertThat(visit(client, front).client()).isEqualTo("bob");
        assertThat(visit(client, front(row.wire(), WITH_FINAL_DOT)).client()).isEqualTo("bob");
        assertThat(failures.take()).as("failures of a good connection").isEmpty();
        assertRefuses(client, front(row.wire(), FOREIGN_SERVER));
        assertExplained(Reason.UNTRUSTED);
        assertRefuses(client, front(row.wire(), ELSEWHERE));
        assertExplained(Reason.HOST_NAME);
        // No reverse look-up may turn the address into the name that the certificate has.
        TlsTerminator nameOnly = front(row.wire(), SERVER);
        assertRefuses(client, nameOnly, byAddress(nameOnly));
        assertExplained(Reason.HOST_NAME);
    }

    @EachRow
    void withoutHostnameVerificationItAcceptsAnyHostOfOurCa(Row row) throws Exception {
        config("client-parameters.hostname-verification", false);
        Row.Caller client = row.maker().make(listenTo(row, start(row)));
        assertThat(visit(client, front(row.wire(), ELSEWHERE)).client()).isEqualTo("alice");
        assertRefuses(client, front(row.wire(), FOREIGN_SERVER));
        assertExplained(Reason.UNTRUSTED);
    }

    /**
     * No client's time-out is waited for. Closing the context reports a waiting handshake at once, as the timer would
     * later. A client that tries again has one failure for each connection.
     */
    @EachRow
    void aServerThatHangsUpOrIsSilentAfterOurHelloIsReportedOnce(Row row) throws Exception {
        App app = listenTo(row, start(row));
        Row.Caller client = row.maker().make(app);
        List<HandshakeFailure> heard = new CopyOnWriteArrayList<>();
        TlsContext tls =
                app.getBean(TlsContexts.class).ofComponent(row.component()).orElseThrow();
        tls.addListener(new TlsListener() {
            @Override
            public void handshakeFailed(HandshakeFailure failure) {
                heard.add(failure);
            }
        });
        try (UnansweredCall hangsUp = new UnansweredCall(row.wire(), client, true)) {
            assertThat(failures.await(Reason.OTHER).toString()).doesNotContain("still waiting");
            hangsUp.stopCalling();
            try (UnansweredCall silent = new UnansweredCall(row.wire(), client, false)) {
                tls.close();
                assertThat(heard)
                        .hasSizeBetween(2, hangsUp.connections() + silent.connections())
                        .allSatisfy(failure -> assertThat(failure.toString())
                                .contains("side=client", "We sent our hello", "came back", "TLS turned on"))
                        .anyMatch(failure -> failure.explanation().contains("still waiting"));
            }
        }
    }

    @EachRow
    void itKeepsToTheClientSidesProtocolAndSuite(Row row) throws Exception {
        config("secure-socket-protocols", TLS_1_3);
        config("client-parameters.secure-socket-protocols", TLS_1_2);
        config("client-parameters.cipher-suites", AES_128 + "," + CHACHA);
        Row.Caller client = row.maker().make(listenTo(row, start(row)));
        assertThat(visit(client, front(row.wire(), SERVER)))
                .extracting(TlsTerminator.Visit::protocol, TlsTerminator.Visit::suite)
                .containsExactly(TLS_1_2, AES_128);
        assertRefuses(client, front(row.wire(), SERVER, only -> only.setEnabledProtocols(new String[] {TLS_1_3})));
        assertExplained(Reason.NO_SHARED_PROTOCOL);
        assertRefuses(client, front(row.wire(), SERVER, only -> only.setEnabledCipherSuites(new String[] {AES_256})));
        assertExplained(Reason.NO_SHARED_SUITE);
    }

    /** A server name makes the context wrap its sockets and engines, which must keep to the lists too. */
    @EachRow
    void itSendsTheServerNameAndKeepsToTls13(Row row) throws Exception {
        config("client-parameters.sni-host-names", "elsewhere.test");
        config("client-parameters.secure-socket-protocols", TLS_1_3);
        config("client-parameters.cipher-suites", TestedProvider.tls13Suites(CHACHA) + "," + AES_128);
        Row.Caller client = row.maker().make(listenTo(row, start(row)));
        // Conscrypt offers every suite of TLS 1.3, so there the server chooses.
        Consumer<SSLSocket> choice =
                TestedProvider.isConscrypt() ? only -> only.setEnabledCipherSuites(new String[] {CHACHA}) : any -> {};
        assertThat(visitByAddress(client, front(row.wire(), ELSEWHERE, choice)))
                .isEqualTo(new TlsTerminator.Visit("alice", TLS_1_3, CHACHA, "elsewhere.test"));
        assertRefuses(client, front(row.wire(), ELSEWHERE, only -> only.setEnabledProtocols(new String[] {TLS_1_2})));
        assertExplained(Reason.NO_SHARED_PROTOCOL);
        TlsTerminator third =
                front(row.wire(), CA.issue("third").names("third.test").build());
        assertRefuses(client, third, byAddress(third));
        assertExplained(Reason.HOST_NAME);
        // In the global context, a destination that has a name keeps it.
        assertRefuses(client, front(row.wire(), ELSEWHERE));
        assertExplained(Reason.HOST_NAME);
    }

    @EachRow
    @EnabledForJreRange(min = JRE.JAVA_21, disabledReason = "An older JDK can't set groups for one connection")
    void itKeepsToTheNamedGroups(Row row) throws Exception {
        config("client-parameters.named-groups", "secp256r1");
        Row.Caller client = row.maker().make(listenTo(row, start(row)));
        assertThat(visit(client, front(row.wire(), SERVER, onlyGroup("secp256r1")))
                        .client())
                .isEqualTo("alice");
        assertRefuses(client, front(row.wire(), SERVER, onlyGroup("x25519")));
        assertExplained(Reason.NO_SHARED_GROUP);
    }

    /** The server stays the same, so a client that resumed its session would show the old name, or get in. */
    @EachRow
    void aClientBuiltEarlierFollowsRotation(Row row) throws Exception {
        App app = listenTo(row, start(row));
        Row.Caller client = row.maker().make(app);
        TlsTerminator front = front(row.wire(), SERVER);
        TlsTerminator next = front(row.wire(), NEXT_SERVER);
        assertThat(visit(client, front).client()).isEqualTo("alice");
        assertRefuses(client, next);
        assertExplained(Reason.UNTRUSTED);

        identity(BOB);
        app.reload(row.component());
        assertThat(visit(client, front).client()).isEqualTo("bob");

        trust(NEXT_CA);
        app.reload(row.component());
        assertRefuses(client, front);
        assertExplained(Reason.UNTRUSTED);
        assertThat(visit(client, next).client()).isEqualTo("bob");
    }

    /** This also shows that the JVM does trust the foreign CA. */
    @EachRow
    void withTheFlagOffNothingChanges(Row row) throws Exception {
        properties.put("ssl.component." + row.component() + ".use-global-ssl-context-parameters", false);
        App app = start(row);
        assertThat(app.getBeanDefinitionNames())
                .noneMatch(name ->
                        name.contains(".internal.components." + row.component().replace("-", "") + "."));
        Row.Caller client = row.maker().make(app);
        assertThat(visit(client, front(row.wire(), FOREIGN_SERVER)).client()).isEqualTo(TlsTerminator.NOBODY);
        assertRefuses(client, front(row.wire(), SERVER));
    }

    private App listenTo(Row row, App app) {
        app.getBean(TlsContexts.class)
                .ofComponent(row.component())
                .orElseThrow()
                .addListener(failures);
        return app;
    }

    /** A client may try again in the background, so failures of earlier refusals may still come in between. */
    private void assertExplained(Reason reason) {
        assertThat(failures.await(reason).side()).isEqualTo(HandshakeFailure.Side.CLIENT);
        failures.take();
    }

    private static Consumer<SSLSocket> onlyGroup(String group) {
        return socket -> {
            SSLParameters parameters = socket.getSSLParameters();
            ReflectionTestUtils.invokeMethod(parameters, "setNamedGroups", (Object) new String[] {group});
            socket.setSSLParameters(parameters);
        };
    }
}
