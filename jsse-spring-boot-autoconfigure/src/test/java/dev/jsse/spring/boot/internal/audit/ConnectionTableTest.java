package dev.jsse.spring.boot.internal.audit;

import static dev.jsse.spring.boot.TlsConnection.Direction.INBOUND;
import static dev.jsse.spring.boot.TlsConnection.Direction.OUTBOUND;
import static dev.jsse.spring.boot.TlsConnection.Protection.CONTEXT;
import static dev.jsse.spring.boot.TlsConnection.Protection.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.testing.CapturedLog;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table's bounds, its log lines, and what is allowed. Nothing here connects. */
class ConnectionTableTest {

    private static final int MANY = 100_000;

    private final ConnectionTable table = new ConnectionTable(new AllowList(List.of(), true));

    @Test
    void manyDestinationsPushOutTheOldestAllowedRowsAndNoViolation() {
        List<String> log = CapturedLog.warningsOf(() -> {
            table.add(plain("first.example"), 1);
            IntStream.range(0, MANY).forEach(i -> table.add(secured("host-" + i + ".example", "CN=server"), 1));
        });
        assertThat(table.rows().stream().map(TlsConnection::host).toList())
                .hasSize(ConnectionTable.MOST_ROWS)
                .startsWith("first.example", "host-90001.example")
                .endsWith("host-99999.example");
        assertThat(table.dropped()).isEqualTo(new ConnectionTable.Dropped(90_001, 0, 0));
        assertThat(log).hasSize(2).last().asString().contains("drops the oldest");
    }

    @Test
    void manyViolationsAreAllCountedButFloodNeitherMemoryNorTheLog() {
        List<String> log = CapturedLog.warningsOf(() ->
                IntStream.range(0, MANY).forEach(i -> table.add(plain("host-" + i + ".example"), 1)));
        assertThat(table.rows().size()).isEqualTo(ConnectionTable.MOST_ROWS);
        assertThat(table.violationCount()).isEqualTo(MANY);
        assertThat(log.size()).isEqualTo(ConnectionTable.MOST_LOGGED + 1);
        assertThat(log.get(ConnectionTable.MOST_LOGGED - 1)).endsWith("counted, but not logged.");
    }

    @Test
    void aRowKeepsItsLastPeers() {
        IntStream.range(0, MANY).forEach(i -> table.add(secured("api.example", "CN=" + i), 1));
        assertThat(table.rows()).singleElement().satisfies(row -> {
            assertThat(row.count()).isEqualTo(MANY);
            assertThat(row.peers()).hasSize(ConnectionTable.MOST_PEERS).endsWith("CN=99999");
        });
        assertThat(table.dropped().peers()).isEqualTo(MANY - ConnectionTable.MOST_PEERS);
    }

    @Test
    void aViolationIsLoggedOnceWithItsFix() {
        assertThat(CapturedLog.warningsOf(() -> {
                    table.add(plain("db.example"), 1);
                    table.add(plain("DB.example."), 1);
                }))
                .singleElement()
                .asString()
                .contains("db.example:5432 plain, by org.postgresql.core.PGStream")
                .contains("ssl.component.jdbc.use-global-ssl-context-parameters=true")
                .contains("add 'db.example:5432' to jsse.audit.allow");
    }

    @Test
    void aPeersTextStaysText() {
        assertThat(CapturedLog.warningsOf(() -> table.add(plain("a\r\nforged"), 1)))
                .singleElement()
                .asString()
                .doesNotContain("\n", "\r");
        table.add(secured("api.example", "CN=a\n" + "b".repeat(5_000)), 1);
        assertThat(table.rows().get(1).peers().get(0))
                .startsWith("CN=a\\u000ab")
                .hasSizeLessThan(300);
    }

    @ParameterizedTest
    @CsvSource({
        "*.example, false, a.b.example, , 80, true",
        "db.example:5432, false, db.example, , 5433, false",
        "10.0.0.0/8, false, db.example, 10.1.2.3, 80, true",
        ":8081, true, 0.0.0.0, , 8081, true",
        ":8081, false, db.example, , 8081, false",
        "*, true, 0.0.0.0, , 8081, false",
        "other, true, ::, , 8081, false",
        "other, true, 127.0.0.1, , 8081, true",
        "other, false, [::1], , 80, true",
        "other, false, sidecar, 127.0.0.2, 80, true"
    })
    void whatIsAllowed(String entry, boolean inbound, String host, String address, int port, boolean allowed) {
        assertThat(new AllowList(List.of(entry), true).allows(inbound ? INBOUND : OUTBOUND, host, address, port))
                .isEqualTo(allowed);
    }

    @Test
    void aMalformedEntryNamesTheProperty() {
        assertThatThrownBy(() -> new AllowList(List.of("http://db.example/"), true))
                .hasMessageContainingAll("jsse.audit.allow", "is not a destination");
    }

    private static Sighting plain(String host) {
        return new Sighting(OUTBOUND, host, null, 5432, PLAIN, null, "org.postgresql.core.PGStream");
    }

    private static Sighting secured(String host, String peer) {
        return new Sighting(OUTBOUND, host, null, 443, CONTEXT, new Sighting.Tls("global", null, null, peer), null);
    }
}
