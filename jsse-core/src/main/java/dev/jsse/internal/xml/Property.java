package dev.jsse.internal.xml;

import dev.jsse.AcmeDnsProvider;
import dev.jsse.CertificateSource;
import dev.jsse.JsseParameters;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.net.ssl.TrustManager;

/**
 * A property of a parameter bean, and its form in XML. The forms follow from the beans' setters, so a new property
 * needs only its line in the schema.
 *
 * @param type that of the value, or of a list's items
 */
record Property(String name, Class<?> type, boolean list, Method setter) {

    static Map<String, Property> of(Class<? extends JsseParameters> bean) {
        Map<String, Property> properties = new TreeMap<>();
        for (Method method : bean.getMethods()) {
            // Camel's setSniHostName adds to a list, and so is no property.
            if (method.getName().matches("set(?!SniHostName$).+") && method.getParameterCount() == 1) {
                String name = Character.toLowerCase(method.getName().charAt(3))
                        + method.getName().substring(4);
                boolean list = method.getParameterTypes()[0] == List.class;
                Type type = method.getGenericParameterTypes()[0];
                if ((list ? ((ParameterizedType) type).getActualTypeArguments()[0] : type) instanceof Class<?> value
                        && (value == String.class
                                || value == TrustManager.class
                                || value == AcmeDnsProvider.class
                                || value == CertificateSource.class
                                || isBean(value))) {
                    properties.put(name, new Property(name, value, list, method));
                }
            }
        }
        return properties;
    }

    private static boolean isBean(Class<?> type) {
        return JsseParameters.class.isAssignableFrom(type);
    }

    boolean holdsBeans() {
        return isBean(type);
    }

    boolean isAttribute() {
        return !list && !holdsBeans();
    }

    /** A list with a plural name is one element around its items, as in {@code pins/pin}. Others just repeat. */
    boolean isWrapped() {
        return list && name.endsWith("s");
    }

    String itemName() {
        return name.substring(0, name.length() - 1);
    }

    /** A resource counts, because it may be the key itself, or a URL with a password. */
    boolean isSecret() {
        return Set.of("password", "keyPassword", "resource", "privateKey", "crls", "macKey", "tsigSecret", "trust")
                .contains(name);
    }

    void set(JsseParameters bean, List<?> values) {
        try {
            setter.invoke(bean, list ? values : values.get(0));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Can't call " + setter, e);
        }
    }
}
