package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;

/** tcnative's bare engines are audited, though none of their records passes through our code. */
class NativeAuditTest extends NettyFixture {

    @Test
    void onlyAFinishedHandshakeIsOnTheContext() throws SSLException {
        properties.put("jsse.audit.enabled", true);
        start();
        assertThatThrownBy(() ->
                        Handshake.between(nativeClient("other.test"), peer(PlainJsse.context(SERVER, CA), "TLSv1.3")))
                .isInstanceOf(SSLException.class);
        Handshake.between(nativeClient("localhost"), peer(PlainJsse.context(SERVER, CA), "TLSv1.3"));
        TlsAudit audit = application.getBean(TlsAudit.class);
        audit.assertNoViolations();
        assertThat(audit.connections())
                .filteredOn(row -> row.protection() == TlsConnection.Protection.CONTEXT)
                .extracting(TlsConnection::host)
                .containsExactly("localhost");
    }
}
