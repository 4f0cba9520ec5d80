package dev.jsse.spring.boot.internal.components.common;

import dev.jsse.spring.boot.internal.binding.Component;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLSession;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Warns once of an Apache client whose connection manager has replaced our TLS. Its builder does not tell, so our
 * sessions are marked, and each response's is looked at.
 */
public final class ReplacedPoolWarning {

    private static final Log LOG = LogFactory.getLog(ReplacedPoolWarning.class);
    private static final String MARK = ReplacedPoolWarning.class.getName();

    private final Component component;
    private final AtomicBoolean warned = new AtomicBoolean();

    public ReplacedPoolWarning(Component component) {
        this.component = component;
    }

    /** Stands in for Apache's host name verifier, which would overrule the check that the context has made. */
    public static boolean mark(String host, SSLSession session) {
        session.putValue(MARK, true);
        return true;
    }

    public void check(@Nullable SSLSession session) {
        if (session != null && session.getValue(MARK) == null && !warned.getAndSet(true)) {
            LOG.warn(component.setting() + " does not reach the client that called " + session.getPeerHost()
                    + ": the application gave it a connection manager with TLS settings of its own.");
        }
    }
}
