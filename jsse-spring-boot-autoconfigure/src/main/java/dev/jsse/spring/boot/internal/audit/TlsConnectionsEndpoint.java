package dev.jsse.spring.boot.internal.audit;

import dev.jsse.spring.boot.TlsConnection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Actuator's read-only {@code tlsconnections} endpoint. It answers at once, with what has been judged so far. */
@Endpoint(id = "tlsconnections")
public final class TlsConnectionsEndpoint {

    private final ConnectionAudit audit;

    TlsConnectionsEndpoint(ConnectionAudit audit) {
        this.audit = audit;
    }

    @ReadOperation
    public Map<String, Object> connections() {
        ConnectionTable.Dropped dropped = audit.table().dropped();
        List<Map<String, @Nullable Object>> rows =
                audit.table().rows().stream().map(TlsConnectionsEndpoint::row).toList();
        return OperationResponseBody.of(Map.of(
                "connections",
                rows,
                "dropped",
                Map.of("rows", dropped.rows(), "violations", dropped.violations(), "peers", dropped.peers()),
                "limits",
                audit.limits()));
    }

    private static Map<String, @Nullable Object> row(TlsConnection row) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("direction", row.direction().toString());
        fields.put("host", row.host());
        fields.put("port", row.port());
        fields.put("protection", row.protection().toString());
        fields.put("allowed", row.allowed());
        fields.put("context", row.context());
        fields.put("protocol", row.protocol());
        fields.put("cipherSuite", row.cipherSuite());
        fields.put("peers", row.peers());
        fields.put("caller", row.caller());
        fields.put("count", row.count());
        fields.put("firstSeen", row.firstSeen().toString());
        fields.put("lastSeen", row.lastSeen().toString());
        fields.values().removeIf(Objects::isNull);
        return fields;
    }
}
