package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Actuator's read-only {@code tls} endpoint. */
@Endpoint(id = "tls")
public final class TlsEndpoint {

    /** Marked for Actuator's own JSON settings, so that an application's can't rename the fields. */
    public record Report(Map<String, ContextReport> contexts) implements OperationResponseBody {}

    private final ContextRegistry contexts;

    TlsEndpoint(ContextRegistry contexts) {
        this.contexts = contexts;
    }

    @ReadOperation
    public Report tls() {
        Map<String, ContextReport> reports = new LinkedHashMap<>();
        contexts.all().forEach((name, context) -> reports.put(name, ContextReport.of(name, context, contexts)));
        return new Report(reports);
    }
}
