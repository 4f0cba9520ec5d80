package dev.jsse.spring.boot.internal.components.common;

import java.lang.reflect.Proxy;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Changes one value of Boot's {@code ConnectionDetails} beans, before Boot makes a client from them. */
public final class AmendedDetails implements BeanPostProcessor {

    /** Gives the value to use. It is asked only about a value that is set. */
    public interface Amendment {
        @Nullable
        Object of(Object value, Object details, String beanName);
    }

    private final List<Class<?>> types;
    private final String getter;
    private final Amendment amendment;

    public AmendedDetails(List<Class<?>> types, String getter, Amendment amendment) {
        this.types = types;
        this.getter = getter;
        this.amendment = amendment;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public Object postProcessAfterInitialization(Object bean, String name) {
        boolean concerned =
                types.stream().anyMatch(type -> type.isInstance(bean) && ClassUtils.hasMethod(type, getter));
        Object value = concerned ? Members.call(bean, getter) : null;
        Object amended = value == null ? null : amendment.of(value, bean, name);
        if (amended == value) {
            return bean;
        }
        return Proxy.newProxyInstance(
                bean.getClass().getClassLoader(), ClassUtils.getAllInterfaces(bean), (proxy, method, arguments) -> {
                    ReflectionUtils.makeAccessible(method);
                    return method.getName().equals(getter)
                            ? amended
                            : ReflectionUtils.invokeMethod(method, bean, arguments);
                });
    }
}
