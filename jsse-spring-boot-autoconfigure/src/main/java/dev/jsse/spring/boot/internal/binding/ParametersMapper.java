package dev.jsse.spring.boot.internal.binding;

import dev.jsse.AcmeDnsProvider;
import dev.jsse.CertificateSource;
import dev.jsse.CipherSuitesParameters;
import dev.jsse.JsseParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SecureSocketProtocolsParameters;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.KeyManagersProperties;
import dev.jsse.spring.boot.internal.properties.TrustManagersProperties;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.net.ssl.TrustManager;
import org.springframework.beans.BeanUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Copies bound properties into the core's parameter beans. Each goes to the setter of its name, so a new setting needs
 * no line here, and one with no setter fails where it would otherwise be dropped.
 */
public final class ParametersMapper {

    /** The core refuses the first two itself if they are empty, and the others restrict nothing. */
    private static final Set<String> MAY_BE_EMPTY =
            Set.of("cipherSuites", "secureSocketProtocols", "exclude", "sniHostNames");

    /** The core knows no bundles, so this key becomes a source. */
    static final String BUNDLE = "bundle";

    private final ApplicationContext application;
    private final EnvironmentResolver resolver;

    public ParametersMapper(ApplicationContext application) {
        this.application = application;
        this.resolver = new EnvironmentResolver(application.getEnvironment());
    }

    /** Fills the parameters, and returns them. */
    public <P extends SSLContextParameters> P fill(P to, ContextProperties from, Setting setting) {
        to.setContext(resolver);
        to.setClassLoader(application.getClassLoader());
        copy(from, to, SSLContextParameters.class, setting);
        BundleSources bundles = new BundleSources(application, from, to, setting);
        KeyManagersProperties keys = from.keyManagers();
        if (keys != null && keys.bundle() != null) {
            Objects.requireNonNull(to.getKeyManagers()).setSource(bundles.named(keys.bundle(), keys.source(), true));
        }
        TrustManagersProperties trust = from.trustManagers();
        if (trust != null && trust.bundle() != null) {
            Objects.requireNonNull(to.getTrustManagers())
                    .setSource(bundles.named(trust.bundle(), trust.source(), false));
        }
        return to;
    }

    /** Of several by that name, the one for text: the core reads every value from text, as it must for XML. */
    private static Method setter(Class<?> parameters, RecordComponent property) {
        String name = "set" + StringUtils.capitalize(property.getName());
        Method setter = null;
        for (Method method : parameters.getMethods()) {
            if (method.getName().equals(name) && (setter == null || method.getParameterTypes()[0] == String.class)) {
                setter = method;
            }
        }
        return Objects.requireNonNull(setter, () -> parameters.getName() + " has no " + name);
    }

    /** The type that a setter takes, or that of each item if it takes a list. */
    private static Class<?> itemType(Method setter) {
        Class<?> type = setter.getParameterTypes()[0];
        return type == List.class
                ? ResolvableType.forMethodParameter(setter, 0).getGeneric().toClass()
                : type;
    }

    private void copy(Record from, Object to, Class<?> type, Setting group) {
        for (RecordComponent property : from.getClass().getRecordComponents()) {
            Object value = ReflectionUtils.invokeMethod(property.getAccessor(), from);
            if (value != null
                    && !PropertySchema.isExtends(property)
                    && !property.getName().equals(BUNDLE)) {
                Setting setting = group.child(property.getName());
                // To the core an empty list is no restriction. In a file it is most often a variable that wasn't set.
                if (value instanceof List<?> items && items.isEmpty() && !mayBeEmpty(from, property.getName())) {
                    throw setting.error(
                            "The list is empty.",
                            "Give it an item, or remove the property to have no such restriction.");
                }
                Method setter = setter(type, property);
                ReflectionUtils.invokeMethod(setter, to, convert(value, itemType(setter), setting));
            }
        }
    }

    private Object convert(Object value, Class<?> type, Setting setting) {
        if (type == CipherSuitesParameters.class) {
            CipherSuitesParameters suites = new CipherSuitesParameters();
            suites.setCipherSuite(texts(value));
            return suites;
        }
        if (type == SecureSocketProtocolsParameters.class) {
            SecureSocketProtocolsParameters protocols = new SecureSocketProtocolsParameters();
            protocols.setSecureSocketProtocol(texts(value));
            return protocols;
        }
        if (value instanceof List<?> items) {
            List<Object> converted = new ArrayList<>();
            for (Object item : items) {
                converted.add(convert(item, type, setting.item(converted.size())));
            }
            return converted;
        }
        if (value instanceof Record group) {
            JsseParameters parameters = BeanUtils.instantiateClass(type, JsseParameters.class);
            copy(group, parameters, type, setting);
            return parameters;
        }
        if (type == CertificateSource.class) {
            return new NamedSource("bean " + resolver.beanName(value.toString(), setting), (CertificateSource)
                    bean(value.toString(), type, setting));
        }
        return type == TrustManager.class || type == AcmeDnsProvider.class
                ? bean(value.toString(), type, setting)
                : value.toString();
    }

    /** Reports name a bean as the user did. */
    private record NamedSource(String name, CertificateSource bean) implements CertificateSource {

        @Override
        public AutoCloseable subscribe(Subscriber subscriber) throws Exception {
            return bean.subscribe(subscriber);
        }
    }

    private Object bean(String reference, Class<?> type, Setting setting) {
        String name = resolver.beanName(reference, setting);
        if (application.containsBean(name) && type.isInstance(application.getBean(name))) {
            return application.getBean(name);
        }
        throw setting.error(
                "There is no " + type.getSimpleName() + " bean named '" + name + "'.",
                "Declare one, or correct the name.");
    }

    /** With no store at all, trust would fall back to the JVM's. */
    private static boolean mayBeEmpty(Record group, String list) {
        if (list.equals("keyStores")) {
            return group instanceof KeyManagersProperties
                    || (group instanceof TrustManagersProperties trust
                            && (trust.keyStore() != null || trust.bundle() != null || trust.source() != null));
        }
        return MAY_BE_EMPTY.contains(list);
    }

    private static List<String> texts(Object list) {
        return ((List<?>) list).stream().map(String::valueOf).toList();
    }
}
