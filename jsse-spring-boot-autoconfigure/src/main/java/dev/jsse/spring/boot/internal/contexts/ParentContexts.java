package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.settings.Placeholders;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.binding.EnvironmentResolver;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.ServerKind;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.HierarchicalBeanFactory;
import org.springframework.core.env.Environment;

/** What a child application context takes from its parent, and what it does not. */
final class ParentContexts {

    private ParentContexts() {}

    /** The nearest ancestor's bean of a type. */
    static <T> Optional<T> bean(HierarchicalBeanFactory beans, Class<T> type) {
        BeanFactory parent = beans.getParentBeanFactory();
        return Optional.ofNullable(
                parent == null ? null : parent.getBeanProvider(type).getIfUnique());
    }

    /** A child's environment includes its parent's, so having {@code ssl.config} does not make it the child's own. */
    static boolean describeSameGlobal(HierarchicalBeanFactory beans, Environment environment) {
        return bean(beans, Environment.class)
                .filter(parent -> globalKeys(parent).equals(globalKeys(environment)))
                .isPresent();
    }

    /**
     * Boot makes no second client where a parent has one, and a component can't reach the parent's. A server is never
     * inherited.
     */
    static void warnOfInheritedClients(HierarchicalBeanFactory beans, ContextRegistry contexts) {
        Optional<ContextRegistry> parent = bean(beans, ContextRegistry.class);
        for (String component : contexts.uses().keySet()) {
            if (parent.isPresent()
                    && !ServerKind.isServer(component)
                    && !parent.get().ofComponent(component).equals(contexts.ofComponent(component))) {
                Conflicts.warnNotReached(
                        DeclaredComponent.settingOf(component), "any client that the parent context has made");
            }
        }
    }

    private static Map<String, String> globalKeys(Environment environment) {
        Map<String, String> keys = new TreeMap<>(new BootProperties(environment).map(GlobalParameters.SETTING.path()));
        keys.replaceAll((key, value) -> {
            try {
                return Placeholders.resolve(
                        value, new EnvironmentResolver(environment), GlobalParameters.SETTING, true);
            } catch (TlsConfigurationException reportedAtLoad) {
                return value;
            }
        });
        return keys;
    }
}
