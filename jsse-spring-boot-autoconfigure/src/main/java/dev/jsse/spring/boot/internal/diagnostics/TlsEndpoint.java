package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.spring.boot.internal.contexts.BundleReferences;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.core.env.Environment;

/** Actuator's read-only {@code tls} endpoint. */
@Endpoint(id = "tls")
public final class TlsEndpoint {

    private final ContextRegistry contexts;
    private final Environment environment;

    TlsEndpoint(ContextRegistry contexts, Environment environment) {
        this.environment = environment;
        this.contexts = contexts;
    }

    /** The answer is marked for Actuator's own JSON settings, so that an application's can't rename the fields. */
    @ReadOperation
    public Map<String, Object> tls() {
        Fields reports = new Fields();
        BundleReferences users = new BundleReferences(environment);
        contexts.all().forEach((name, context) -> reports.put(name, ContextReport.of(name, context, contexts, users)));
        return OperationResponseBody.of(Map.of("contexts", reports));
    }
}
