package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.TlsConfigurationException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Reports a refused configuration as its property, cause and fix, in place of a stack trace. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class TlsFailureAnalyzer extends AbstractFailureAnalyzer<TlsConfigurationException> {

    @Override
    protected FailureAnalysis analyze(Throwable root, TlsConfigurationException cause) {
        return new FailureAnalysis(
                String.format(
                        "TLS can't be set up as configured.%n%n    Property: %s%n    Cause: %s",
                        cause.getSetting(), cause.getProblem()),
                cause.getFix(),
                cause);
    }
}
