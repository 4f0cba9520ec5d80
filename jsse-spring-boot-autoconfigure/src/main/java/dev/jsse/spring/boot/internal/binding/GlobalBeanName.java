package dev.jsse.spring.boot.internal.binding;

import org.springframework.beans.factory.BeanFactory;

/** The name of the bean that is the global context. */
public final class GlobalBeanName {

    public static final String DEFAULT = "sslContextParameters";

    /** The name where Apache Camel's bean has the default one. */
    public static final String BESIDE_CAMEL = "jsseSslContextParameters";

    private GlobalBeanName() {}

    public static String in(BeanFactory beans) {
        Class<?> type = beans.containsBean(DEFAULT) ? beans.getType(DEFAULT, false) : null;
        for (; type != null; type = type.getSuperclass()) {
            if (type.getName().startsWith("org.apache.camel.")) {
                return BESIDE_CAMEL;
            }
        }
        return DEFAULT;
    }
}
