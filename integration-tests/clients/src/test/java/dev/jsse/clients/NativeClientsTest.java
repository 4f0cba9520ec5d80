package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.EachRow;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.testing.TestCertificate;
import java.security.Security;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Shows that a run of the contract with a native library really has that library beneath it. */
@EnabledIfSystemProperty(named = "native.library", matches = ".+")
class NativeClientsTest extends ClientTest {

    private static final String JDK_ONLY = "TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384";

    static Stream<Row> rows() {
        return ClientContractTest.rows();
    }

    @Test
    @EnabledIfSystemProperty(named = "native.library", matches = "corretto")
    void theCorrettoProviderIsFirst() {
        start("http");
        assertThat(Security.getProviders()[0].getName()).isEqualTo("AmazonCorrettoCryptoProvider");
    }

    /** The contract's own test of the server name lists TLS 1.3 suites, which moves it to the JDK's engine. */
    @EachRow
    @EnabledIfSystemProperty(named = "native.library", matches = "tcnative")
    void eachClientOnNettyIsOnBoringSslAndSendsTheServerName(Row row) throws Exception {
        config("client-parameters.sni-host-names", "elsewhere.test");
        Row.Caller client = row.maker().make(start(row));
        TestCertificate elsewhere =
                CA.issue("elsewhere").names("elsewhere.test").build();
        assertThat(visitByAddress(client, front(row.wire(), elsewhere)).serverName())
                .isEqualTo("elsewhere.test");

        TlsTerminator dated =
                front(row.wire(), elsewhere, only -> only.setEnabledCipherSuites(new String[] {JDK_ONLY}));
        if (row.toString().matches("(?i)netty:.*|.*(reactor|kitteh).*")) {
            assertRefuses(client, dated, byAddress(dated));
        } else {
            assertThat(visitByAddress(client, dated).suite()).isEqualTo(JDK_ONLY);
        }
    }
}
