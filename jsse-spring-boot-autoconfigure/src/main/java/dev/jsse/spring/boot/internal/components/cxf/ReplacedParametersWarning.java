package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.cxf.configuration.jsse.TLSClientParameters;
import org.apache.cxf.message.Message;
import org.apache.cxf.phase.AbstractPhaseInterceptor;
import org.apache.cxf.phase.Phase;
import org.apache.cxf.transport.http.HTTPConduit;
import org.jspecify.annotations.Nullable;

/** Warns once of each conduit with TLS settings of its own. XML and code set those late, so it looks at requests. */
final class ReplacedParametersWarning extends AbstractPhaseInterceptor<Message> {

    private final TlsComponent component;
    private final TlsSide side;
    private final Set<HTTPConduit> reported =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    ReplacedParametersWarning(TlsComponent component) {
        super(Phase.PRE_STREAM);
        this.component = component;
        this.side = component.client();
    }

    @Override
    public void handleMessage(Message message) {
        if (isRequestor(message)
                && message.getExchange().getConduit(message) instanceof HTTPConduit conduit
                && !Conduits.areOurs(inForce(message, conduit), side)
                && reported.add(conduit)) {
            component.warnNotReached("the conduit " + conduit.getBeanName());
        }
    }

    /** A request's own parameters beat its conduit's. */
    private static @Nullable TLSClientParameters inForce(Message message, HTTPConduit conduit) {
        TLSClientParameters requests = message.get(TLSClientParameters.class);
        return requests != null ? requests : conduit.getTlsClientParameters();
    }
}
