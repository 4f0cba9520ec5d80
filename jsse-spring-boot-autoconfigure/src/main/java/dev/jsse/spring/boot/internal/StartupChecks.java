package dev.jsse.spring.boot.internal;

import dev.jsse.spring.boot.internal.properties.Component;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Stops start-up if a component is on but nothing acts on it, which would leave its library unprotected. */
public final class StartupChecks implements SmartInitializingSingleton {

    private final ContextRegistry contexts;
    private final ListableBeanFactory beans;

    public StartupChecks(ContextRegistry contexts, ListableBeanFactory beans) {
        this.contexts = contexts;
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Set<Component> served = beans.getBeansOfType(ComponentConfiguration.class).values().stream()
                .map(ComponentConfiguration::component)
                .collect(Collectors.toSet());
        for (Component component : contexts.uses().keySet()) {
            if (!served.contains(component)) {
                throw component
                        .setting()
                        .error(
                                "This component is on, but its auto-configuration did not run: it is"
                                        + " excluded, or the application was built ahead of time with"
                                        + " the component off.",
                                "Turn the component on for the build too, or remove the exclusion.");
            }
        }
    }
}
