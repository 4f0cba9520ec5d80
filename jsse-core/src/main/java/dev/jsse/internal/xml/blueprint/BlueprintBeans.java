package dev.jsse.internal.xml.blueprint;

import dev.jsse.JsseParameters;
import dev.jsse.PlaceholderResolver;
import dev.jsse.internal.xml.Container;
import dev.jsse.internal.xml.Declaration;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.aries.blueprint.ExtendedBeanMetadata;
import org.apache.aries.blueprint.services.ExtendedBlueprintContainer;
import org.jspecify.annotations.Nullable;
import org.osgi.service.blueprint.container.ComponentDefinitionException;
import org.osgi.service.blueprint.reflect.BeanMetadata;
import org.osgi.service.blueprint.reflect.Metadata;
import org.osgi.service.blueprint.reflect.RefMetadata;
import org.osgi.service.blueprint.reflect.ReferenceMetadata;

/** A Blueprint container, as a declaration sees it. */
public record BlueprintBeans(ExtendedBlueprintContainer container, List<?> texts) implements Container {

    /** The factory method of each bean that {@link BlueprintNamespace} defines. */
    public static JsseParameters create(Declaration declaration, ExtendedBlueprintContainer container, List<?> texts) {
        return declaration.create(new BlueprintBeans(container, texts));
    }

    @Override
    public @Nullable String expand(int index, String text) {
        return Objects.toString(texts.get(index), null);
    }

    @Override
    public @Nullable Object bean(String name) {
        return container.getComponentIds().contains(name) ? container.getComponentInstance(name) : null;
    }

    /** Goes by declared types, because making each bean to look at it would make those that need this one. */
    @Override
    public List<String> resolverNames() {
        return container.getComponentIds().stream()
                .filter(id ->
                        types(container.getComponentMetadata(id)).anyMatch(PlaceholderResolver.class::isAssignableFrom))
                .toList();
    }

    @Override
    public PlaceholderResolver defaultResolver() {
        return System::getProperty;
    }

    @Override
    public ClassLoader classLoader() {
        return container.getClassLoader();
    }

    /** There are several when a factory method is overloaded. */
    private Stream<Class<?>> types(@Nullable Metadata component) {
        if (component instanceof RefMetadata reference) {
            return types(container.getComponentMetadata(reference.getComponentId()));
        }
        if (component instanceof ReferenceMetadata service) {
            return load(service.getInterface());
        }
        if (!(component instanceof BeanMetadata bean)) {
            return Stream.empty();
        }
        Stream<Class<?>> owners;
        if (bean instanceof ExtendedBeanMetadata extended && extended.getRuntimeClass() != null) {
            owners = Stream.of(extended.getRuntimeClass());
        } else {
            owners = bean.getClassName() != null ? load(bean.getClassName()) : types(bean.getFactoryComponent());
        }
        return bean.getFactoryMethod() == null
                ? owners
                : owners.flatMap(owner -> Stream.of(owner.getMethods()))
                        .filter(method -> method.getName().equals(bean.getFactoryMethod()))
                        .map(Method::getReturnType);
    }

    private Stream<Class<?>> load(@Nullable String className) {
        try {
            return className == null ? Stream.empty() : Stream.of(container.loadClass(className));
        } catch (ClassNotFoundException e) {
            // It may be the resolver, so going on without it could give placeholders the wrong values.
            throw new ComponentDefinitionException("The bundle can't load the class " + className, e);
        }
    }
}
