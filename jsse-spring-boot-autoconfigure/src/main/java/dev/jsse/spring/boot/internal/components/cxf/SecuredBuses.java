package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.cxf.Bus;
import org.apache.cxf.BusFactory;
import org.apache.cxf.transport.http.HTTPConduitConfigurer;

/** Made early, because a client that is given no bus takes the first one that was created in the JVM. */
final class SecuredBuses implements JvmWideBeansFirst.Step {

    private static final Log LOG = LogFactory.getLog(SecuredBuses.class);

    SecuredBuses(List<Bus> buses, TlsSide side) {
        for (Bus bus : buses) {
            bus.setExtension(
                    new Conduits(side, bus.getExtension(HTTPConduitConfigurer.class)), HTTPConduitConfigurer.class);
            bus.getOutInterceptors().add(new ReplacedParameters(side));
        }
        Bus standard = BusFactory.getDefaultBus(false);
        if (standard != null && !buses.contains(standard)) {
            LOG.warn(Component.CXF.setting() + " does not reach CXF's default bus, which was made outside this"
                    + " application context. Give each client the Bus bean.");
        }
    }
}
