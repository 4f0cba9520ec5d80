package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.cxf.configuration.jsse.TLSClientParameters;
import org.apache.cxf.message.Message;
import org.apache.cxf.phase.AbstractPhaseInterceptor;
import org.apache.cxf.phase.Phase;
import org.apache.cxf.transport.http.HTTPConduit;
import org.jspecify.annotations.Nullable;

/** Warns once of each conduit with TLS settings of its own. XML and code set those late, so it looks at requests. */
final class ReplacedParameters extends AbstractPhaseInterceptor<Message> {

    private static final Log LOG = LogFactory.getLog(ReplacedParameters.class);

    private final TlsComponent component;
    private final TlsSide side;
    private final Set<HTTPConduit> reported =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    ReplacedParameters(TlsComponent component) {
        super(Phase.PRE_STREAM);
        this.component = component;
        this.side = component.client();
    }

    @Override
    public void handleMessage(Message message) {
        if (isRequestor(message)
                && message.getExchange().getConduit(message) instanceof HTTPConduit conduit
                && !areOurs(conduit.getTlsClientParameters())
                && reported.add(conduit)) {
            LOG.warn(component + " does not govern the conduit " + conduit.getBeanName()
                    + ", to which the application gave TLS parameters of its own.");
        }
    }

    private boolean areOurs(@Nullable TLSClientParameters tls) {
        return tls != null
                && side.sslContext().equals(tls.getSslContext())
                && (tls.getSSLSocketFactory() == null
                        || tls.getSSLSocketFactory().equals(side.sslContext().getSocketFactory()))
                && !tls.isUseHttpsURLConnectionDefaultSslSocketFactory()
                && tls.getKeyManagers() == null
                && tls.getTrustManagers() == null;
    }
}
