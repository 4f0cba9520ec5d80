package dev.jsse.spring.boot.internal.components.common;

import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.NativeDetector;
import org.springframework.util.ReflectionUtils;

/** A view of a bean that applications inject by its class. */
public final class ClassViews {

    private ClassViews() {}

    /** A final method would run on the view, which has none of the bean's state. */
    public static boolean isPossible(Object bean) {
        return !NativeDetector.inNativeImage()
                && !Modifier.isFinal(bean.getClass().getModifiers())
                && Stream.of(ReflectionUtils.getAllDeclaredMethods(bean.getClass()))
                        .filter(method -> method.getDeclaringClass() != Object.class)
                        .mapToInt(method -> method.getModifiers())
                        .noneMatch(is -> Modifier.isFinal(is) && !Modifier.isStatic(is) && !Modifier.isPrivate(is));
    }

    public static Object of(Object bean, MethodInterceptor interceptor) {
        ProxyFactory factory = new ProxyFactory();
        factory.setTarget(bean);
        factory.setProxyTargetClass(true);
        factory.addAdvice(interceptor);
        return factory.getProxy(bean.getClass().getClassLoader());
    }
}
