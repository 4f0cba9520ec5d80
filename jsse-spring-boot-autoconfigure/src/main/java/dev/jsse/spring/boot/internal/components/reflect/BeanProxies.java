package dev.jsse.spring.boot.internal.components.reflect;

import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.NativeDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Stands between a bean and its callers. */
public final class BeanProxies {

    private BeanProxies() {}

    /** Whether {@link #around} gives a bean of the same class. A final method would run without the bean's state. */
    public static boolean canKeepClass(Object bean) {
        return !NativeDetector.inNativeImage()
                && !Modifier.isFinal(bean.getClass().getModifiers())
                && Stream.of(bean.getClass().getDeclaredConstructors())
                        .anyMatch(constructor -> !Modifier.isPrivate(constructor.getModifiers()))
                && Stream.of(ReflectionUtils.getAllDeclaredMethods(bean.getClass()))
                        .filter(method -> method.getDeclaringClass() != Object.class)
                        .mapToInt(method -> method.getModifiers())
                        .noneMatch(is -> Modifier.isFinal(is) && !Modifier.isStatic(is) && !Modifier.isPrivate(is));
    }

    /** Adds to Spring's proxy around the bean, or makes one of the bean's class. Empty if neither can be done. */
    public static Optional<Object> intercept(Object bean, MethodInterceptor interceptor) {
        if (bean instanceof Advised proxy && !proxy.isFrozen()) {
            proxy.addAdvice(interceptor);
            return Optional.of(bean);
        }
        return canKeepClass(bean) ? Optional.of(around(bean, interceptor)) : Optional.empty();
    }

    /** The result has the bean's class, or only its interfaces where that is final. */
    public static Object around(Object bean, MethodInterceptor interceptor) {
        ProxyFactory proxy = new ProxyFactory();
        proxy.setTarget(bean);
        if (Modifier.isFinal(bean.getClass().getModifiers())) {
            proxy.setInterfaces(ClassUtils.getAllInterfaces(bean));
        } else {
            proxy.setProxyTargetClass(true);
        }
        proxy.addAdvice(interceptor);
        return proxy.getProxy(bean.getClass().getClassLoader());
    }
}
