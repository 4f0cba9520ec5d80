package dev.jsse.spring.boot.internal.boot;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Finds the types and beans of Boot's auto-configurations, which Boot 4 moved into a module for each technology. */
public final class BootTypes {

    private BootTypes() {}

    /** Whether one of Boot's configurations defines this bean. */
    public static boolean definesBean(ConfigurableListableBeanFactory beans, String name) {
        return isDefinedIn("org.springframework.boot.", beans, name);
    }

    /** Whether a configuration in this package, or below it, defines the bean. */
    public static boolean isDefinedIn(String prefix, ConfigurableListableBeanFactory beans, String name) {
        if (!beans.containsBeanDefinition(name)) {
            return false;
        }
        // A definition that was compiled ahead of time may have only the method.
        BeanDefinition definition = beans.getMergedBeanDefinition(name);
        Method method = definition instanceof RootBeanDefinition root ? root.getResolvedFactoryMethod() : null;
        String source = method == null
                ? definition.getFactoryBeanName()
                : method.getDeclaringClass().getName();
        return source != null && source.startsWith(prefix);
    }

    /** The type on this application's Boot version, or nothing. The technology is as in {@code data.redis}. */
    public static List<Class<?>> find(String technology, String simpleName, @Nullable ClassLoader loader) {
        return BootVersions.present(
                List.of(
                        "org.springframework.boot." + technology + ".autoconfigure." + simpleName,
                        "org.springframework.boot.autoconfigure." + technology + "." + simpleName),
                loader);
    }
}
