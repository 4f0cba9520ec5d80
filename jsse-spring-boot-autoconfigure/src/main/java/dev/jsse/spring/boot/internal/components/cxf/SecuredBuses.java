package dev.jsse.spring.boot.internal.components.cxf;

import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import java.util.Map;
import org.apache.cxf.Bus;
import org.apache.cxf.BusFactory;
import org.apache.cxf.transport.http.HTTPConduitConfigurer;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Made early, because a client that is given no bus takes the first one that was created in the JVM. */
final class SecuredBuses implements JvmWideBeansFirst.Step, SmartInitializingSingleton, DisposableBean {

    private final Exemptions exemptions;
    private Runnable restoreDefaultBus = () -> {};

    SecuredBuses(Map<String, Bus> buses, Exemptions exemptions) {
        this.exemptions = exemptions;
        buses.forEach((name, bus) -> {
            if (!exemptions.tls().exceptedBeans().contains(name)) {
                secure(bus);
            }
        });
    }

    /** As late as this, because any bean may set another default. Each client that is given no bus takes it. */
    @Override
    public void afterSingletonsInstantiated() {
        Bus standard = BusFactory.getDefaultBus(false);
        if (standard == null || exemptions.isExcepted(standard)) {
            return;
        }
        if (!(standard.getExtension(HTTPConduitConfigurer.class) instanceof Conduits)) {
            restoreDefaultBus = secure(standard);
        } else if (!exemptions.beans().getBeansOfType(Bus.class).containsValue(standard)) {
            exemptions
                    .tls()
                    .warnNotReached("CXF's default bus, which has the context of another application in this JVM");
        }
    }

    @Override
    public void destroy() {
        restoreDefaultBus.run();
    }

    /** Returns what undoes it. */
    private Runnable secure(Bus bus) {
        HTTPConduitConfigurer own = bus.getExtension(HTTPConduitConfigurer.class);
        ReplacedParametersCheck check = new ReplacedParametersCheck(exemptions);
        bus.setExtension(new Conduits(exemptions.tls().client(), own), HTTPConduitConfigurer.class);
        bus.getOutInterceptors().add(check);
        return () -> {
            bus.getOutInterceptors().remove(check);
            bus.setExtension(own != null ? own : (name, address, conduit) -> {}, HTTPConduitConfigurer.class);
        };
    }
}
