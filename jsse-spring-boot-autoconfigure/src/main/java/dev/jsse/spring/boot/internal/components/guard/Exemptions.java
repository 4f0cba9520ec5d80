package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.net.http.HttpClient;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Decides which of the application's own objects a component need not refuse, and words the refusal of the rest. */
public record Exemptions(TlsComponent tls, ConfigurableListableBeanFactory beans) {

    private static final Pattern OURS =
            Pattern.compile("dev\\.jsse\\.(spring\\.boot\\.)?internal\\.(?!jvm\\.|connection\\.Routed)");

    private static final Pattern SHARED = Pattern.compile("org\\.springframework\\.(aop|beans|context|core)\\."
            + "|io\\.micrometer\\.|.*\\.(slf4j|log4j|logback|logging)\\.");

    public static Exemptions of(String component, ConfigurableListableBeanFactory beans) {
        return new Exemptions(TlsComponent.of(component, beans), beans);
    }

    /**
     * Whether this is the {@code SSLContext}, socket factory or Netty context of one of the application's contexts.
     * Whoever gives a client one of them has chosen it. The JVM-wide defaults that we install are no such choice.
     */
    public static boolean isOurs(@Nullable Object object) {
        return object != null && OURS.matcher(object.getClass().getName()).lookingAt();
    }

    /** Whether an object that we can't change was built with something of ours, or on an excepted bean. */
    public boolean carriesContext(Object object) {
        return !ObjectGraph.search(
                        object,
                        part -> !isUnrelated(part) && (isOurs(part) || isExcepted(part)),
                        part -> isUnrelated(part) ? Stream.empty() : partsOf(part))
                .isEmpty();
    }

    /** Boot's registry has other bundles too, and a lambda holds the whole configuration that made it. */
    private static boolean isUnrelated(Object part) {
        return part instanceof SslBundles || AnnotatedElementUtils.hasAnnotation(part.getClass(), Configuration.class);
    }

    /** The objects that a client is made of, without those through which all of the application can be reached. */
    public static Stream<Object> partsOf(Object client) {
        if (PrivateAccess.isA(client, "java.net.http.HttpClient")) {
            return Stream.of(((HttpClient) client).sslContext());
        }
        return SHARED.matcher(client.getClass().getName()).lookingAt() || client instanceof BeanFactory
                ? Stream.empty()
                : ObjectGraph.fields(client).flatMap(value -> ObjectGraph.elements(value, element -> true));
    }

    /** Whether the object is a bean that {@code except} names. */
    public boolean isExcepted(@Nullable Object object) {
        return tls.exceptedBeans().stream()
                .anyMatch(name -> beans.containsBean(name)
                        && !beans.isCurrentlyInCreation(name)
                        && beans.isSingleton(name)
                        && beans.getBean(name).equals(object));
    }

    /** Whether the object is a complete singleton of this context or of a parent, or is excepted. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isBean(Object object) {
        for (BeanFactory next = beans;
                next instanceof ConfigurableListableBeanFactory factory;
                next = factory.getParentBeanFactory()) {
            if (Stream.of(factory.getSingletonNames())
                    .anyMatch(name -> factory.containsSingleton(name) && factory.getSingleton(name) == object)) {
                return true;
            }
        }
        return isExcepted(object);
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
