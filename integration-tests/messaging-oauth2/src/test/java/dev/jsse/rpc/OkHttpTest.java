package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsSide;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import okhttp3.ConnectionSpec;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.Test;

class OkHttpTest extends ClientTest {

    private static final TestCertificate ELSEWHERE =
            CA.issue("elsewhere").names("elsewhere.test").build();

    static Row.Caller caller(OkHttpClient client) {
        return at -> {
            try (Response response = client.newCall(
                            new Request.Builder().url(at.toString()).build())
                    .execute()) {
                assertThat(response.body().string()).contains("carol");
            }
        };
    }

    @Test
    void theApplicationsClientIsSecuredAndKeepsItsOtherSettings() throws Exception {
        OkHttpClient client = start(
                        "okhttp",
                        App.NO_PARTS,
                        own -> own.registerBean(
                                OkHttpClient.class,
                                () -> new OkHttpClient.Builder()
                                        .readTimeout(Duration.ofSeconds(42))
                                        .connectionSpecs(List.of(ConnectionSpec.RESTRICTED_TLS))
                                        .build()))
                .getBean(OkHttpClient.class);
        assertThat(client.readTimeoutMillis()).isEqualTo(42_000);
        assertThat(client.connectionSpecs()).containsExactly(ConnectionSpec.RESTRICTED_TLS);
        assertThat(visit(caller(client), front(Issuer.WIRE, SERVER)).client()).isEqualTo("alice");
        assertRefuses(caller(client), front(Issuer.WIRE, FOREIGN_SERVER));
    }

    @Test
    void aDerivedClientWithAnotherFactoryStillChecksTheHost() throws Exception {
        config("client-parameters.hostname-verification", false);
        Contexts.partner(this);
        App app = start("okhttp");
        OkHttpClient client = app.getBean(OkHttpClient.class);
        TlsTerminator elsewhere = front(Issuer.WIRE, ELSEWHERE);
        assertThat(visit(caller(client), elsewhere).client()).isEqualTo("alice");

        OkHttpClient derived = client.newBuilder()
                .sslSocketFactory(PlainJsse.context(BOB, CA).getSocketFactory(), client.x509TrustManager())
                .build();
        assertThatThrownBy(() -> visit(caller(derived), elsewhere))
                .isInstanceOf(javax.net.ssl.SSLPeerUnverifiedException.class);

        TlsSide partner = Contexts.partnerOf(app);
        OkHttpClient second = app.getBean(OkHttpClient.Builder.class)
                .sslSocketFactory(partner.sslContext().getSocketFactory(), (X509TrustManager)
                        partner.trustManagerFactory().getTrustManagers()[0])
                .build();
        assertThat(visit(caller(second), front(Issuer.WIRE, FOREIGN_SERVER)).client())
                .isEqualTo("bob");
    }

    @Test
    void aClientWithItsOwnTlsStopsStartUp() throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(TestFiles.trustStore("JKS", CA));
        List<UnaryOperator<OkHttpClient.Builder>> changes = List.of(
                builder -> builder.hostnameVerifier((host, session) -> true),
                builder -> builder.sslSocketFactory(
                        PlainJsse.context(BOB, CA).getSocketFactory(), (X509TrustManager) trust.getTrustManagers()[0]));
        for (UnaryOperator<OkHttpClient.Builder> change : changes) {
            assertStops(
                    () -> start(
                            "okhttp",
                            App.NO_PARTS,
                            own -> own.registerBean(
                                    "mine",
                                    OkHttpClient.class,
                                    () -> change.apply(new OkHttpClient.Builder())
                                            .build())),
                    "okhttp",
                    "'mine'");
        }
    }
}
