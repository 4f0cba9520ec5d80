package dev.jsse.spring.boot.internal.audit;

import dev.jsse.internal.HostName;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.Text;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The audit's rows, in bounded memory. It logs each new violation. */
final class ConnectionTable {

    static final System.Logger LOG = LoggedWarnings.logger("dev.jsse.audit");
    static final int MOST_ROWS = 10_000;
    static final int MOST_PEERS = 20;
    static final int MOST_LOGGED = 1_000;

    /** What the bounds have cost. {@code rows} includes the violations. */
    public record Dropped(long rows, long violations, long peers) {}

    private record Key(
            Direction direction,
            String host,
            int port,
            Protection protection,
            @Nullable String context) {}

    private static final class Row {
        final Instant firstSeen = Instant.now();
        final Set<String> peers = new LinkedHashSet<>();
        Instant lastSeen = firstSeen;
        Sighting.@Nullable Tls tls;

        @Nullable
        String caller;

        long count;
    }

    private final AllowList allowList;

    // In both, the row that was seen longest ago comes first.
    private final Map<Key, Row> allowed = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Key, Row> violations = new LinkedHashMap<>(16, 0.75f, true);

    private long droppedRows;
    private long droppedViolations;
    private long droppedPeers;
    private long logged;

    ConnectionTable(AllowList allowList) {
        this.allowList = allowList;
    }

    void add(Sighting seen, int count) {
        // An appender may open a connection, so nothing is logged under the lock.
        update(seen, count).forEach(line -> LOG.log(Level.WARNING, line));
    }

    private synchronized List<String> update(Sighting seen, int count) {
        Sighting.Tls tls = seen.tls();
        String host = Text.printable(new HostName(seen.host().replace("[", "").replace("]", "")));
        Key key = new Key(seen.direction(), host, seen.port(), seen.protection(), tls == null ? null : tls.context());
        boolean isAllowed = seen.protection() == Protection.CONTEXT
                || allowList.allows(seen.direction(), seen.host(), seen.address(), seen.port());
        Map<Key, Row> rows = isAllowed ? allowed : violations;
        boolean isNew = !rows.containsKey(key);
        Row row = rows.computeIfAbsent(key, absent -> new Row());
        row.count += count;
        row.lastSeen = Instant.now();
        row.tls = tls;
        row.caller = row.caller == null ? seen.caller() : row.caller;
        if (tls != null && tls.peer() != null && row.peers.add(Text.printable(tls.peer()))) {
            if (row.peers.size() > MOST_PEERS) {
                row.peers.remove(row.peers.iterator().next());
                droppedPeers++;
            }
        }
        List<String> lines = new ArrayList<>();
        if (isNew && !isAllowed && ++logged <= MOST_LOGGED) {
            lines.add("TLS audit violation: " + Fixes.describe(view(key, row, false))
                    + (logged == MOST_LOGGED ? " Further violations are counted, but not logged." : ""));
        }
        if (allowed.size() + violations.size() > MOST_ROWS) {
            droppedViolations += allowed.isEmpty() ? 1 : 0;
            Map<Key, Row> from = allowed.isEmpty() ? violations : allowed;
            from.remove(from.keySet().iterator().next());
            if (++droppedRows == 1) {
                lines.add("The TLS audit holds " + MOST_ROWS + " rows, and now drops the oldest, allowed ones first.");
            }
        }
        return lines;
    }

    /** For a listening port whose protection has become known. */
    synchronized void removeUnknown(String host, int port) {
        Key key = new Key(Direction.INBOUND, host, port, Protection.UNKNOWN, null);
        allowed.remove(key);
        violations.remove(key);
    }

    synchronized List<TlsConnection> rows() {
        return Stream.concat(
                        violations.entrySet().stream().map(row -> view(row.getKey(), row.getValue(), false)),
                        allowed.entrySet().stream().map(row -> view(row.getKey(), row.getValue(), true)))
                .toList();
    }

    synchronized long violationCount() {
        return violations.size() + droppedViolations;
    }

    synchronized Dropped dropped() {
        return new Dropped(droppedRows, droppedViolations, droppedPeers);
    }

    private static TlsConnection view(Key key, Row row, boolean isAllowed) {
        Sighting.Tls tls = row.tls;
        return new TlsConnection(
                key.direction(),
                key.host(),
                key.port(),
                key.protection(),
                isAllowed,
                key.context(),
                tls == null ? null : tls.protocol(),
                tls == null ? null : tls.cipherSuite(),
                List.copyOf(row.peers),
                row.caller,
                row.count,
                row.firstSeen,
                row.lastSeen);
    }
}
