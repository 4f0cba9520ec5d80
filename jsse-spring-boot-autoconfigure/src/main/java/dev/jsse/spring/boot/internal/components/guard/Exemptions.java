package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.boot.AllContexts;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Decides which of the application's own objects a component need not refuse, and words the refusal of the rest. */
public record Exemptions(TlsComponent tls, ConfigurableListableBeanFactory beans) {

    public static Exemptions of(String component, ConfigurableListableBeanFactory beans) {
        return new Exemptions(TlsComponent.of(component, beans), beans);
    }

    /** The client sides of all the application's contexts. Whoever gives a client one of them has chosen it. */
    public Stream<TlsSide> sides() {
        // The others are loaded only if the component's own is not the one sought.
        Stream<TlsSide> others = Stream.of(beans.getBean(AllContexts.class))
                .flatMap(registry -> registry.all().values().stream())
                .flatMap(Exemptions::clientSideOf);
        return Stream.concat(Stream.of(tls.client()), others);
    }

    private static Stream<TlsSide> clientSideOf(TlsContext context) {
        try {
            return Stream.of(context.client());
        } catch (TlsConfigurationException onlyForServers) {
            return Stream.empty();
        }
    }

    public boolean isOurs(@Nullable Object sslContext) {
        return sslContext != null && sides().anyMatch(side -> side.sslContext().equals(sslContext));
    }

    public boolean isOurSocketFactory(@Nullable Object factory) {
        return sides().anyMatch(side -> side.sslContext().getSocketFactory().equals(factory));
    }

    /** Whether the object is a bean that {@code except} names. */
    public boolean isExcepted(@Nullable Object object) {
        return tls.exceptedBeans().stream()
                .anyMatch(name -> beans.containsBean(name)
                        && !beans.isCurrentlyInCreation(name)
                        && beans.isSingleton(name)
                        && beans.getBean(name).equals(object));
    }

    /** Whether a client with the JVM's default TLS gets this component's context anyway. */
    public boolean isAllClientsOn() {
        return beans.getBean(TlsContexts.class)
                .ofComponent("all-clients")
                .filter(tls.context()::equals)
                .isPresent();
    }

    /** Whether the object is a Mockito mock or comes from Spring's test support, and so connects to nothing. */
    public static boolean isTestDouble(Object object) {
        return object.getClass().getName().matches("org\\.springframework\\.(test|mock)\\..*") || Mocks.isMock(object);
    }

    /** The error for a part of a client, such as its transport, that {@link #isExcepted} would let pass. */
    public TlsConfigurationException refusal(String what, String advice) {
        return tls.error(
                "This component can't secure " + what + ".",
                advice + " To give it TLS yourself, make it a bean and name that in " + tls + ".except.");
    }
}
