package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.spring.boot.internal.binding.Component;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Says so where a bean of the application's stands in for one that a component would have secured. */
public final class ApplicationBeans {

    private static final Log LOG = LogFactory.getLog(ApplicationBeans.class);

    private ApplicationBeans() {}

    /** Warns of each bean of these types that neither Boot nor this starter defines. It creates none of them. */
    public static void warn(Component component, ConfigurableListableBeanFactory beans, List<Class<?>> types) {
        types.stream()
                .flatMap(type -> Stream.of(beans.getBeanNamesForType(type, true, false)))
                .filter(name -> isApplications(beans, name))
                .forEach(name -> warn(component, name));
    }

    /** Warns of the bean of this name if the application defines it. */
    public static void warn(Component component, ConfigurableListableBeanFactory beans, String name) {
        if (beans.containsBean(name) && isApplications(beans, name)) {
            warn(component, name);
        }
    }

    public static void warn(Component component, String name) {
        LOG.warn(component.setting() + " does not reach the application's own bean '" + name
                + "', which has only the TLS settings that the application gives it.");
    }

    /** The names of the application's own beans of these types. It creates none of them. */
    public static List<String> ofTypes(ConfigurableListableBeanFactory beans, List<Class<?>> types) {
        return types.stream()
                .flatMap(type -> Stream.of(beans.getBeanNamesForType(type, true, false)))
                .filter(name -> isOne(beans, name))
                .toList();
    }

    public static boolean isOne(ConfigurableListableBeanFactory beans, String name) {
        return beans.containsBean(name) && isApplications(beans, name);
    }

    private static boolean isApplications(ConfigurableListableBeanFactory beans, String name) {
        Method factory = beans.containsBeanDefinition(name)
                        && beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                ? definition.getResolvedFactoryMethod()
                : null;
        String source = factory == null ? "" : factory.getDeclaringClass().getName();
        return !source.startsWith("org.springframework.boot.") && !source.startsWith("dev.jsse.spring.boot.internal.");
    }
}
