package dev.jsse.spring.boot.internal.components.jsse;

import dev.jsse.spring.boot.TlsComponent;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Warns once of an Apache client whose connection manager has replaced our TLS. Its builder does not tell, so our
 * sessions are marked, and each response's is looked at.
 */
public final class ReplacedPoolWarning {

    private static final String MARK = ReplacedPoolWarning.class.getName();

    private final TlsComponent component;
    private final AtomicBoolean warned = new AtomicBoolean();

    public ReplacedPoolWarning(TlsComponent component) {
        this.component = component;
    }

    /** Stands in for Apache's host name verifier, which would overrule the check that the context has made. */
    public static boolean mark(String host, SSLSession session) {
        session.putValue(MARK, true);
        return true;
    }

    public void check(@Nullable SSLSession session) {
        if (session != null && session.getValue(MARK) == null && !warned.getAndSet(true)) {
            component.warnNotReached("the client that called " + session.getPeerHost()
                    + " through a connection manager or socket factory of the application's");
        }
    }
}
