package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestCertificate;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

class TlsPeerTest {

    private static final TestCertificate CA = TestCertificate.ca("CA");

    @Test
    void theNameIsTheFirstUriElseTheFirstDnsNameElseTheCommonName() {
        TlsPeer all = peer(CA.issue("alice").names("Web.test", "spiffe://td/web", "spiffe://td/other", "b.test"));
        assertThat(all.name()).isEqualTo("spiffe://td/web");
        assertThat(all.uriNames()).containsExactly("spiffe://td/web", "spiffe://td/other");
        assertThat(all.dnsNames()).containsExactly("web.test", "b.test");
        assertThat(all.commonName()).contains("alice");
        assertThat(peer(CA.issue("alice").names("127.0.0.1", "web.test")).name())
                .isEqualTo("web.test");
        assertThat(peer(CA.issue("alice").names("127.0.0.1")).name()).isEqualTo("alice");
    }

    @Test
    void theCommonNameIsParsedAndNotSearchedFor() {
        assertThat(peer(CA.issue("Doe\\, Jane,O=x\\,CN\\=admin")).name()).isEqualTo("Doe, Jane");
        assertThat(peer(CA.issue("jane,CN=Users,DC=corp")).name()).isEqualTo("jane");
        assertThat(peer(CA.issue("jane+OU=a")).name()).isEqualTo("jane");
    }

    @Test
    void itsTextCannotBreakALogLine() {
        TlsPeer peer = peer(CA.issue("two\nlines"));
        assertThat(peer.name()).hasLineCount(2);
        assertThat(peer.toString()).hasLineCount(1).startsWith("two").endsWith("lines");
    }

    @Test
    void withNoCertificateThereIsNoPeer() throws Exception {
        assertThat(TlsPeer.of((X509Certificate[]) null)).isEmpty();
        assertThat(TlsPeer.of(new X509Certificate[0])).isEmpty();
        assertThat(TlsPeer.of(SSLContext.getDefault().createSSLEngine().getSession()))
                .isEmpty();
    }

    private static TlsPeer peer(TestCertificate.Builder certificate) {
        return TlsPeer.of(certificate.build().certificate()).orElseThrow();
    }
}
