package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.boot.ServerKind;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.core.type.MethodMetadata;
import org.springframework.util.ClassUtils;

/**
 * Loads every context, and stops start-up if a component is on but nothing acts on it, which would leave its library
 * unprotected.
 */
public final class StartupChecks implements SmartInitializingSingleton {

    /** The servers' components act through this one bean, which no flag guards. */
    private static final String SERVER_HOOK = "jsseServerPostProcessor";

    private static final String EMBEDDED_SERVER = "org.springframework.boot.web.server.WebServerFactoryCustomizer";

    private final ContextRegistry contexts;
    private final ConfigurableListableBeanFactory beans;

    public StartupChecks(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        this.contexts = contexts;
        this.beans = beans;
        // Loads each context that nothing has asked for yet.
        contexts.all();
        HostRoutes.checkComponentIsOn(contexts);
        ParentContexts.warnOfInheritedClients(beans, contexts);
    }

    @Override
    public void afterSingletonsInstantiated() {
        Set<String> unserved = new TreeSet<>(contexts.uses().keySet());
        for (String name : beans.getBeanDefinitionNames()) {
            BeanDefinition definition = beans.getBeanDefinition(name);
            ConditionalOnTlsComponent guard = mayBeGuarded(definition)
                    ? beans.findAnnotationOnBean(name, ConditionalOnTlsComponent.class, false)
                    : null;
            if (guard != null) {
                contexts.require(guard.value());
                unserved.remove(guard.value());
                if (definition.getFactoryMethodName() == null && definition.isSingleton()) {
                    // A configuration checks for conflicts as it is made, which must happen even if beans are lazy.
                    beans.getBean(name);
                }
            }
        }
        if (!beans.containsLocalBean(SERVER_HOOK)
                && ClassUtils.isPresent(EMBEDDED_SERVER, beans.getBeanClassLoader())) {
            contexts.uses().keySet().stream().filter(ServerKind::isServer).forEach(unserved::add);
        }
        for (String component : unserved) {
            throw DeclaredComponent.settingOf(component)
                    .error(
                            "This component is on, but its auto-configuration did not run: it is excluded, or the"
                                    + " application was built ahead of time with the component off.",
                            "Turn the component on for the build too, or remove the exclusion.");
        }
    }

    /** Spares most beans the search by reflection. One that was defined ahead of time has no metadata to ask. */
    private static boolean mayBeGuarded(BeanDefinition definition) {
        if (!(definition instanceof AnnotatedBeanDefinition annotated)) {
            return !definition.isAbstract();
        }
        MethodMetadata method = annotated.getFactoryMethodMetadata();
        AnnotatedTypeMetadata source = method != null ? method : annotated.getMetadata();
        return source.isAnnotated(ConditionalOnTlsComponent.class.getName());
    }
}
