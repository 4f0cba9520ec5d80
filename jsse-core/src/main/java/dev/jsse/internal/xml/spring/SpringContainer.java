package dev.jsse.internal.xml.spring;

import dev.jsse.JsseParameters;
import dev.jsse.PlaceholderResolver;
import dev.jsse.internal.Setting;
import dev.jsse.internal.xml.Container;
import dev.jsse.internal.xml.Declaration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/** A bean factory and its environment, as a declaration sees them. */
final class SpringContainer implements Container, BeanFactoryAware {

    private final Environment environment;
    private @Nullable ConfigurableListableBeanFactory beans;

    SpringContainer(Environment environment) {
        this.environment = environment;
    }

    /** The factory method of each bean that {@link SpringNamespace} defines. */
    public static JsseParameters create(Declaration declaration, SpringContainer container) {
        return declaration.create(container);
    }

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        this.beans = (ConfigurableListableBeanFactory) beanFactory;
    }

    @Override
    public @Nullable String expand(int index, String text) {
        try {
            return beans().hasEmbeddedValueResolver()
                    ? beans().resolveEmbeddedValue(text)
                    : environment.resolvePlaceholders(text);
        } catch (IllegalArgumentException e) {
            // Its message quotes the text.
            return null;
        }
    }

    @Override
    public @Nullable Object bean(String name) {
        return beans().containsBean(name) ? beans().getBean(name) : null;
    }

    @Override
    public List<String> resolverNames() {
        return List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans(), PlaceholderResolver.class));
    }

    @Override
    public PlaceholderResolver defaultResolver() {
        return key -> {
            try {
                return environment.getProperty(key);
            } catch (IllegalArgumentException e) {
                // Not passed on as the cause, because its message quotes the property's value.
                throw Setting.property(key)
                        .error(
                                "The property refers to a ${...} placeholder that has no value.",
                                "Define its property, or write \\${ for a literal ${.");
            }
        };
    }

    @Override
    public @Nullable ClassLoader classLoader() {
        return null;
    }

    private ConfigurableListableBeanFactory beans() {
        return Objects.requireNonNull(beans);
    }
}
