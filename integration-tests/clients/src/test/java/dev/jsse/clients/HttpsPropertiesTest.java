package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.EachRow;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** {@code https.protocols} and {@code https.cipherSuites} may narrow a context, but neither widen nor stop it. */
@ExtendWith(OutputCaptureExtension.class)
class HttpsPropertiesTest extends ClientTest {

    private static final String AES_128 = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
    private static final String AES_256 = "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384";

    static Stream<Row> rows() {
        return ClientContractTest.rows().filter(row -> row.name().matches(".*URLConnection|RestClient on simple"));
    }

    @AfterEach
    void clearProperties() {
        System.clearProperty("https.protocols");
        System.clearProperty("https.cipherSuites");
    }

    @EachRow
    void onlyWhatBothEnableIsUsed(Row row, CapturedOutput log) throws Exception {
        config("cipher-suites", AES_128 + ",TLS_AES_128_GCM_SHA256");
        System.setProperty("https.protocols", "TLSv1.1,TLSv1.2");
        System.setProperty("https.cipherSuites", AES_256 + "," + AES_128);
        Row.Caller client = row.maker().make(start(row));
        assertThat(visit(client, front(row.wire(), SERVER)))
                .extracting(TlsTerminator.Visit::protocol, TlsTerminator.Visit::suite)
                .containsExactly(TLS_1_2, AES_128);
        assertRefuses(client, front(row.wire(), SERVER, only -> only.setEnabledCipherSuites(new String[] {AES_256})));
        assertThat(log).contains("[TLSv1.1] in the system property https.protocols");
    }

    @EachRow
    void theContextRulesWhereTheyShareNothing(Row row) throws Exception {
        config("secure-socket-protocols", TLS_1_3);
        System.setProperty("https.protocols", TLS_1_2);
        System.setProperty("https.cipherSuites", AES_256);
        Row.Caller client = row.maker().make(start(row));
        assertThat(visit(client, front(row.wire(), SERVER)).protocol()).isEqualTo(TLS_1_3);
        assertRefuses(client, front(row.wire(), SERVER, only -> only.setEnabledProtocols(new String[] {TLS_1_2})));
    }
}
