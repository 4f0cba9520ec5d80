package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.spring.boot.TlsContexts;
import java.io.IOException;
import java.security.Signature;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Shows that a run of the contract with a native library really has that library beneath it. */
class NativeContractTest extends ServerContract {

    private static final String JDK_ONLY = "TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384";

    @EachServerVariant
    @EnabledIfSystemProperty(named = "native.library", matches = "corretto")
    void theCorrettoProviderSigns(ServerVariant pair) throws Exception {
        try (RunningServer server = start(pair)) {
            assertThat(client(null).get(server.port()).server()).isEqualTo("server");
            DefaultTlsSide side = (DefaultTlsSide) server.application()
                    .getBean(TlsContexts.class)
                    .global()
                    .orElseThrow()
                    .server();
            Signature signer = Signature.getInstance("RSASSA-PSS");
            signer.initSign(side.generation().identities().all().get(0).key());
            assertThat(signer.getProvider().getName()).isEqualTo("AmazonCorrettoCryptoProvider");
        }
    }

    @EachServerVariant
    @EnabledIfSystemProperty(named = "native.library", matches = "tcnative")
    void boringSslServesUnlessItIsTurnedOff(ServerVariant pair) throws IOException {
        try (RunningServer server = start(pair)) {
            assertThat(client(null).suites(JDK_ONLY, AES_128).get(server.port()).suite())
                    .isEqualTo(AES_128);
            client(null).suites(JDK_ONLY).assertRefused(server.port());
        }
        String chosen = System.setProperty("ssl.native-crypto", "off");
        try (RunningServer server = start(pair)) {
            assertThat(client(null).suites(JDK_ONLY).get(server.port()).suite()).isEqualTo(JDK_ONLY);
        } finally {
            System.setProperty("ssl.native-crypto", chosen);
        }
    }
}
