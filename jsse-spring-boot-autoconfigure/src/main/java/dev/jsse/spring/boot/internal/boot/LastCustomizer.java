package dev.jsse.spring.boot.internal.boot;

import java.util.List;
import java.util.function.Consumer;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * Defines one of Boot's customizers, whose interface moved between Boot versions. It has no order and is
 * defined after all configurations are read, so it runs after the application's.
 *
 * @param types as {@link BootTypes#find} gives them
 */
public record LastCustomizer(List<Class<?>> types, Consumer<Object> customizer)
        implements BeanDefinitionRegistryPostProcessor {

    @Override
    public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
        for (Class<?> type : types) {
            RootBeanDefinition definition = new RootBeanDefinition(type);
            definition.setInstanceSupplier(() -> BootVersions.implement(type, arguments -> {
                customizer.accept(arguments[0]);
                return arguments[0];
            }));
            // A supplier can't be compiled ahead of time; this processor then runs again at start-up.
            definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
            registry.registerBeanDefinition("jsse" + type.getSimpleName(), definition);
        }
    }
}
