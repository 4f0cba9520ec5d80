package dev.jsse.spring.boot.internal.components.common;

import dev.jsse.TlsContext;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.TlsContexts;
import java.util.List;
import java.util.Optional;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** A post-processor sees no bean of a parent context, yet the application injects those as its own. */
public final class ParentBeans {

    private ParentBeans() {}

    /** Stops start-up for each type whose beans all come from a parent in which the component is off. */
    public static void check(String component, ConfigurableListableBeanFactory beans, List<Class<?>> types) {
        TlsComponent tls = TlsComponent.of(component, beans);
        for (Class<?> type : types) {
            ConfigurableListableBeanFactory owner = beans;
            while (namesIn(owner, type).isEmpty()
                    && owner.getParentBeanFactory() instanceof ConfigurableListableBeanFactory parent) {
                owner = parent;
                for (String name : namesIn(owner, type)) {
                    TlsContext theirs = contextIn(owner, component)
                            .orElseThrow(() -> tls.error(
                                    "The bean '" + name + "' belongs to a parent context, where this component is off.",
                                    "Turn the component on there, or define that bean in this context."));
                    if (!theirs.equals(tls.context())) {
                        tls.warnNotReached("the parent context's bean '" + name + "'");
                    }
                }
            }
        }
    }

    private static Optional<TlsContext> contextIn(ConfigurableListableBeanFactory beans, String component) {
        return beans.getBeansOfType(TlsContexts.class).values().stream()
                .flatMap(contexts -> contexts.ofComponent(component).stream())
                .findFirst();
    }

    private static List<String> namesIn(ConfigurableListableBeanFactory beans, Class<?> type) {
        return List.of(beans.getBeanNamesForType(type, true, false));
    }
}
