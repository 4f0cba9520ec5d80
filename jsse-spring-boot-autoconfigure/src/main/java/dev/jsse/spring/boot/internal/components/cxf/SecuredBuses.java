package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import java.util.List;
import org.apache.cxf.Bus;
import org.apache.cxf.BusFactory;
import org.apache.cxf.transport.http.HTTPConduitConfigurer;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Made early, because a client that is given no bus takes the first one that was created in the JVM. */
final class SecuredBuses implements JvmWideBeansFirst.Step, SmartInitializingSingleton {

    private final List<Bus> buses;
    private final TlsComponent tls;

    SecuredBuses(List<Bus> buses, TlsComponent tls) {
        this.buses = buses;
        this.tls = tls;
        for (Bus bus : buses) {
            bus.setExtension(
                    new Conduits(tls.client(), bus.getExtension(HTTPConduitConfigurer.class)),
                    HTTPConduitConfigurer.class);
            bus.getOutInterceptors().add(new ReplacedParametersWarning(tls));
        }
    }

    /** As late as this, because any bean may set another default. */
    @Override
    public void afterSingletonsInstantiated() {
        Bus standard = BusFactory.getDefaultBus(false);
        if (standard != null && !buses.contains(standard)) {
            tls.warnNotReached("CXF's default bus, made outside this application context"
                    + " and taken by each client that is not given the Bus bean");
        }
    }
}
