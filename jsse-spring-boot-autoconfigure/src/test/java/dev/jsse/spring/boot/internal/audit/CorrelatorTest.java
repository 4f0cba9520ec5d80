package dev.jsse.spring.boot.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.internal.audit.Correlator.Handshake;
import dev.jsse.spring.boot.internal.audit.SocketTable.Address;
import dev.jsse.spring.boot.internal.audit.SocketTable.Entry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** How open sockets are judged over several polls. Nothing here connects. */
class CorrelatorTest {

    private final ConnectionTable table = new ConnectionTable(new AllowList(List.of(), false));
    private final Correlator correlator = new Correlator(table, new ListeningPorts(table));
    private Instant now = Instant.EPOCH;

    @Test
    void oneFailedReadOfTheSocketsMakesNoViolationOfASecuredConnection() {
        Entry older = secured(connection(40_001, 443));
        poll(open(older));
        Entry newer = secured(connection(40_002, 8443));
        poll(SocketTable.UNKNOWN);

        SocketTable sockets = open(older, newer, connection(40_003, 80));
        poll(sockets);
        poll(sockets);
        assertThat(table.rows()).extracting(TlsConnection::port).containsExactly(80);
    }

    private static Entry connection(int localPort, int remotePort) {
        return new Entry(new Address("127.0.0.1", localPort), new Address("127.0.0.1", remotePort));
    }

    private static SocketTable open(Entry... entries) {
        return new SocketTable(true, Map.of(), List.of(entries), List.of());
    }

    private Entry secured(Entry entry) {
        Address remote = entry.remote();
        correlator.handshake(new Handshake(
                now,
                0,
                "localhost",
                remote.port(),
                remote,
                entry.local().port(),
                null,
                false,
                CallStack.of(List.of())));
        return entry;
    }

    private void poll(SocketTable sockets) {
        now = now.plus(Correlator.GRACE);
        correlator.settle(sockets, List.of(), now);
    }
}
