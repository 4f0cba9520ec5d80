package dev.jsse.spring.boot.internal.boot;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Changes values of Boot's {@code ConnectionDetails} beans, before Boot makes a client from them.
 *
 * @param getters one that this Boot version lacks is passed over
 */
public record ConnectionDetailsProcessor(List<Class<?>> types, List<String> getters, Amendment amendment)
        implements BeanPostProcessor {

    /** Gives the value to use. It is asked only about a value that is set. */
    public interface Amendment {
        @Nullable
        Object of(Object value, Object details, String beanName);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        return BootVersions.isAny(types, bean) ? amend(bean, getters, value -> amendment.of(value, bean, name)) : bean;
    }

    /** The same object if nothing changes, else a proxy with all of its interfaces. */
    @SuppressWarnings("ReferenceEquality")
    static Object amend(Object target, List<String> getters, Function<Object, @Nullable Object> change) {
        Map<String, @Nullable Object> changed = new HashMap<>();
        for (String getter : getters) {
            Object value = ClassUtils.hasMethod(target.getClass(), getter) ? BootVersions.get(target, getter) : null;
            Object amended = value == null ? null : change.apply(value);
            if (amended != value) {
                changed.put(getter, amended);
            }
        }
        if (changed.isEmpty()) {
            return target;
        }
        return Proxy.newProxyInstance(
                target.getClass().getClassLoader(), ClassUtils.getAllInterfaces(target), (proxy, method, arguments) -> {
                    ReflectionUtils.makeAccessible(method);
                    return changed.containsKey(method.getName())
                            ? changed.get(method.getName())
                            : ReflectionUtils.invokeMethod(method, target, arguments);
                });
    }
}
