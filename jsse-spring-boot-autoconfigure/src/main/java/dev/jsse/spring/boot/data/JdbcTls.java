package dev.jsse.spring.boot.data;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;

/**
 * Secures a JDBC URL, for a pool that the {@code jdbc} component does not reach or that needs a context of its own. The
 * result serves in this JVM, for as long as the application runs.
 */
public interface JdbcTls {

    /**
     * The URL with the driver's options for the component's context. That of an in-process database stays as it is.
     *
     * @throws TlsConfigurationException if the URL configures TLS itself or asks for plain text, or if its driver is
     *     not PostgreSQL's, MariaDB's or MySQL's
     */
    String url(String url);

    /** As {@link #url(String)}, with another context. */
    String url(String url, TlsContext context);
}
