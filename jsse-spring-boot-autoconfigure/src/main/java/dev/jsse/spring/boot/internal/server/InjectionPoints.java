package dev.jsse.spring.boot.internal.server;

import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** What the application's beans inject, read from their declarations, because {@code jsse.check} makes no bean. */
final class InjectionPoints {

    /** @param label the name and the annotations of the parameter or field, where a qualifier would be */
    private record Point(ResolvableType type, String label) {

        /** Also within an {@code ObjectProvider} or an {@code Optional}. */
        boolean takes(Class<?> wanted) {
            return type.toClass() == wanted || type.getGeneric(0).toClass() == wanted;
        }
    }

    private final ConfigurableListableBeanFactory beans;
    private final List<Point> points = new ArrayList<>();

    InjectionPoints(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        for (String name : beans.getBeanDefinitionNames()) {
            if (!beans.getBeanDefinition(name).isAbstract()) {
                read(name);
            }
        }
    }

    boolean include(Class<?> type) {
        return points.stream().anyMatch(point -> point.takes(type));
    }

    /** Whether the application injects this bean. Beans that share a type go by name. */
    boolean include(String bean) {
        Class<?> type = beans.getType(bean, false);
        if (type == null) {
            return false;
        }
        Class<?> declared = factoryMethod(bean)
                .<Class<?>>map(Method::getReturnType)
                .findFirst()
                .orElse(type);
        boolean byType = beans.getBeanNamesForType(declared, true, false).length == 1;
        // A reference in XML shows only once its bean is made.
        return beans.getDependentBeans(bean).length > 0
                || points.stream()
                        .anyMatch(point -> point.takes(declared)
                                && (byType || point.label().contains(bean)));
    }

    private void read(String name) {
        // This also resolves the factory method.
        Class<?> type = beans.getType(name, false);
        if (type == null || !ApplicationBeans.isUserDefined(beans, name)) {
            return;
        }
        factoryMethod(name).forEach(this::add);
        Class<?> own = ClassUtils.getUserClass(type);
        if (own.getName().startsWith("org.springframework.")) {
            return;
        }
        try {
            if (factoryMethod(name).findAny().isEmpty()) {
                Stream.of(own.getDeclaredConstructors()).forEach(this::add);
            }
            ReflectionUtils.doWithMethods(own, this::add, InjectionPoints::isInjected);
            ReflectionUtils.doWithFields(
                    own,
                    field -> add(ResolvableType.forField(field), field.getName(), field),
                    InjectionPoints::isInjected);
        } catch (IllegalStateException | LinkageError unreadable) {
            // A class that names a missing optional library. Spring injects nothing into it either.
        }
    }

    private Stream<Method> factoryMethod(String name) {
        return beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                ? Stream.ofNullable(definition.getResolvedFactoryMethod())
                : Stream.empty();
    }

    private void add(Executable executable) {
        Stream.of(executable.getParameters())
                .forEach(parameter -> add(
                        ResolvableType.forMethodParameter(MethodParameter.forParameter(parameter)),
                        parameter.getName() + Arrays.toString(executable.getAnnotations()),
                        parameter));
    }

    private void add(ResolvableType type, String name, AnnotatedElement element) {
        points.add(new Point(type, name + Arrays.toString(element.getAnnotations())));
    }

    private static boolean isInjected(AnnotatedElement member) {
        return Stream.of(member.getAnnotations())
                .anyMatch(annotation ->
                        annotation.annotationType().getSimpleName().matches("Autowired|Inject|Resource"));
    }
}
