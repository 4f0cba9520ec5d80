package dev.jsse.spring.boot.internal.boot;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Tells the application's own beans from those that Boot or this starter defines. */
public final class ApplicationBeans {

    private ApplicationBeans() {}

    /** The names of the application's own beans of these types. It creates none of them. */
    public static List<String> ofTypes(ConfigurableListableBeanFactory beans, List<Class<?>> types) {
        return types.stream()
                .flatMap(type ->
                        Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false)))
                .filter(name -> isUserDefined(beans, name))
                .toList();
    }

    public static boolean isUserDefined(ConfigurableListableBeanFactory beans, String name) {
        return beans.containsBean(name) && isDefinedByApplication(beans, name);
    }

    private static boolean isDefinedByApplication(ConfigurableListableBeanFactory beans, String name) {
        if (!beans.containsLocalBean(name)
                && beans.getParentBeanFactory() instanceof ConfigurableListableBeanFactory parent) {
            return isDefinedByApplication(parent, name);
        }
        return !BootTypes.definesBean(beans, name)
                && !BootTypes.isDefinedIn("dev.jsse.spring.boot.internal.", beans, name);
    }
}
