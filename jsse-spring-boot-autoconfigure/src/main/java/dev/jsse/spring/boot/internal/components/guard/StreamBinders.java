package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.aot.AbstractAotProcessor;
import org.springframework.core.SpringProperties;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/**
 * Takes a component into the context that Spring Cloud Stream makes for each binder. That context has no
 * auto-configuration and may have no parent, so each type of binder is given one more configuration class.
 */
public final class StreamBinders implements MergedBeanDefinitionPostProcessor {

    private static final String REGISTRY = "org.springframework.cloud.stream.binder.BinderTypeRegistry";

    private final String component;
    private final ConfigurableListableBeanFactory beans;
    private final Function<ConfigurableApplicationContext, List<BeanPostProcessor>> processors;
    private final List<Class<?>> registryTypes;

    /** The function checks a binder's properties, and makes the post-processors for its context. */
    public StreamBinders(
            String component,
            ConfigurableListableBeanFactory beans,
            Function<ConfigurableApplicationContext, List<BeanPostProcessor>> processors) {
        this.component = component;
        this.beans = beans;
        this.processors = processors;
        this.registryTypes = BootVersions.present(List.of(REGISTRY), beans.getBeanClassLoader());
    }

    /** Only post-processors of this kind run in a build ahead of time, which fixes each binder's classes. */
    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {}

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!BootVersions.isAny(registryTypes, bean)) {
            return bean;
        }
        return BeanProxies.around(bean, call -> {
            Object result = call.proceed();
            return result != null && call.getMethod().getName().equals("get") ? withInstaller(result) : result;
        });
    }

    /** A class that two components add is registered once. */
    private static Object withInstaller(Object binderType) {
        Class<?>[] classes = (Class<?>[]) BootVersions.get(binderType, "getConfigurationClasses");
        return BeanUtils.instantiateClass(
                Objects.requireNonNull(
                        ClassUtils.getConstructorIfAvailable(binderType.getClass(), String.class, Class[].class)),
                BootVersions.get(binderType, "getDefaultName"),
                ObjectUtils.addObjectToArray(classes, Installer.class));
    }

    private void install(ConfigurableApplicationContext binder) {
        String name = binder.getDisplayName().replaceFirst("_context$", "");
        if (TlsComponent.of(component, beans).exceptedBeans().contains(name)) {
            return;
        }
        ConfigurableListableBeanFactory local = binder.getBeanFactory();
        if (binder.getParent() == null && !local.containsSingleton("tlsContexts")) {
            local.registerSingleton("tlsContexts", beans.getBean("tlsContexts"));
        }
        // As beans, so that they come after the binding of properties, and make their last check.
        for (BeanPostProcessor processor : processors.apply(binder)) {
            local.registerSingleton("jsse-" + component + "-" + local.getSingletonCount(), processor);
        }
    }

    /** Runs in a binder's context before any of its beans is made. */
    public static final class Installer implements BeanFactoryPostProcessor, ApplicationContextAware {

        private @Nullable ConfigurableApplicationContext binder;

        @Override
        public void setApplicationContext(ApplicationContext context) {
            binder = (ConfigurableApplicationContext) context;
        }

        @Override
        public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
            if (SpringProperties.getFlag(AbstractAotProcessor.AOT_PROCESSING)) {
                return;
            }
            ConfigurableApplicationContext context = Objects.requireNonNull(binder);
            Objects.requireNonNullElseGet(
                            context.getParent(), () -> beans.getBean("outerContext", ApplicationContext.class))
                    .getBeansOfType(StreamBinders.class, false, false)
                    .values()
                    .forEach(component -> component.install(context));
        }
    }
}
