package dev.jsse.spring.boot;

import java.util.List;

/**
 * The TCP connections of this JVM, and how each was protected. The bean exists when {@code jsse.audit.enabled} is true.
 *
 * <p>Each method first waits until the audit has judged all that happened before the call, so a test need not sleep.
 * That takes a few seconds, and so the methods are not meant for a request's thread.
 */
public interface TlsAudit {

    /**
     * Lists what the audit has seen.
     *
     * @return every row, the violations first
     */
    List<TlsConnection> connections();

    /**
     * Lists the connections that were neither on a context nor allowed.
     *
     * @return the rows that are not {@linkplain TlsConnection#allowed() allowed}
     */
    List<TlsConnection> violations();

    /**
     * Fails a test if there was a violation.
     *
     * @throws AssertionError with each violation and its fix
     */
    void assertNoViolations();
}
