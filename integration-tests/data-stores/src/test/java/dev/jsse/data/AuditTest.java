package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;

/** PostgreSQL begins in plain text, and the audit shows what the connection became. */
@Tag("debian")
class AuditTest extends ClientTest {

    @Test
    void aPoolOfUpgradedConnectionsIsOnTheContext() {
        TlsTerminator front = front(SqlWireProtocols.POSTGRES, SERVER);
        properties.put(
                "spring.datasource.url", "jdbc:postgresql://localhost:" + front.port() + "/postgres?user=anyone");
        properties.put("spring.datasource.hikari.maximum-pool-size", 3);
        properties.put("jsse.audit.enabled", true);
        App app = start("jdbc", "DataSource", beans -> {});
        assertThat(new JdbcTemplate(app.getBean(DataSource.class)).queryForObject("select 7", Integer.class))
                .isEqualTo(7);
        assertThat(app.getBean(TlsAudit.class).connections())
                .filteredOn(row -> row.direction() == Direction.OUTBOUND && row.port() == front.port())
                .extracting(TlsConnection::protection)
                .containsExactly(Protection.CONTEXT);
    }
}
