package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.ForkedJvm;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.security.Security;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** An operator who shortens {@code jdk.tls.disabledAlgorithms} for an old peer often drops anon and NULL with it. */
class WildcardSuitesTest {

    /** In a JVM of its own, since the JDK reads that property once. */
    @Test
    @Tag("slow")
    void onlyAPatternThatNamesThemEnablesAnonymousAndNullSuites() throws Exception {
        ForkedJvm.run(List.of(), Lenient.class).assertSucceeded();
    }

    static final class Lenient {

        public static void main(String[] unused) throws SSLException {
            Security.setProperty("jdk.tls.disabledAlgorithms", "SSLv3");
            String anonymous = "TLS_ECDH_anon_WITH_AES_128_CBC_SHA";
            String plain = "TLS_ECDHE_ECDSA_WITH_NULL_SHA";
            shake(".*", "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
            assertThatThrownBy(() -> shake(".*", anonymous)).isInstanceOf(SSLException.class);
            assertThatThrownBy(() -> shake(".*_AES_.*", anonymous)).isInstanceOf(SSLException.class);
            assertThatThrownBy(() -> shake("TLS_ECDHE_.*", plain)).isInstanceOf(SSLException.class);
            shake(".*_anon_.*", anonymous);
            shake(".*_NULL_.*", plain);
        }

        private static void shake(String include, String serversSuite) throws SSLException {
            TestCertificate ca = TestCertificate.ca("Our CA");
            FilterParameters filter = new FilterParameters();
            filter.getInclude().add(include);
            SSLContextParameters client = TestFiles.parameters(ca.issue("alice").build(), ca);
            client.setCipherSuitesFilter(filter);
            SSLEngine server = PlainJsse.context(ca.localhost("server")).createSSLEngine();
            server.setEnabledProtocols(new String[] {"TLSv1.2"});
            server.setEnabledCipherSuites(new String[] {serversSuite});
            assertThat(Handshake.between(client.createClientSSLContext().createSSLEngine("localhost", 1), server)
                            .suite())
                    .isEqualTo(serversSuite);
        }
    }
}
