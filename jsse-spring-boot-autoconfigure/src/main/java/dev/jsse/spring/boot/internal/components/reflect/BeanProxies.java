package dev.jsse.spring.boot.internal.components.reflect;

import dev.jsse.spring.boot.TlsClientAdapter.ClientBean;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.RawTargetAccess;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.NativeDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Stands between a bean and its callers. */
public final class BeanProxies {

    /** A proxy from {@link #intercept}. */
    public interface Intercepted extends RawTargetAccess {
        Object interceptedBean();
    }

    private BeanProxies() {}

    /** Whether {@link #around} gives a bean of the same class. A final method would run without the bean's state. */
    public static boolean canKeep(Class<?> type) {
        return !NativeDetector.inNativeImage()
                && !Modifier.isFinal(type.getModifiers())
                && Stream.of(type.getDeclaredConstructors())
                        .anyMatch(constructor -> !Modifier.isPrivate(constructor.getModifiers()))
                && Stream.of(ReflectionUtils.getAllDeclaredMethods(type))
                        .filter(method -> method.getDeclaringClass() != Object.class)
                        .mapToInt(method -> method.getModifiers())
                        .noneMatch(is -> Modifier.isFinal(is) && !Modifier.isStatic(is) && !Modifier.isPrivate(is));
    }

    /**
     * Adds to Spring's proxy around the bean, or makes one of the nearest class that allows it.
     *
     * <p>Ours is opaque, because Spring Cloud's refresh would replace the target of any other by a blank instance.
     *
     * @return empty if no such class is of the type that the application has declared
     */
    public static Optional<Object> intercept(Object bean, Class<?> declared, MethodInterceptor interceptor) {
        if (bean instanceof Intercepted) {
            return Optional.of(bean);
        }
        if (bean instanceof Advised proxy && !proxy.isFrozen()) {
            proxy.addAdvice(interceptor);
            return Optional.of(bean);
        }
        return Stream.<Class<?>>iterate(bean.getClass(), type -> type != Object.class, Class::getSuperclass)
                .filter(type -> declared.isAssignableFrom(type) && canKeep(type))
                .findFirst()
                .map(type -> {
                    ProxyFactory proxy = factory(
                            bean,
                            type,
                            call -> call.getMethod().getDeclaringClass() == Intercepted.class
                                    ? bean
                                    : interceptor.invoke(call));
                    proxy.addInterface(Intercepted.class);
                    proxy.setOpaque(true);
                    return proxy.getProxy(bean.getClass().getClassLoader());
                });
    }

    /** The type that the bean's factory method promises, which is all that others may rely on. */
    public static Class<?> declaredType(ConfigurableListableBeanFactory beans, ClientBean bean) {
        return beans.containsBeanDefinition(bean.name())
                        && beans.getMergedBeanDefinition(bean.name()) instanceof RootBeanDefinition root
                        && root.getResolvedFactoryMethod() != null
                ? root.getResolvedFactoryMethod().getReturnType()
                : bean.instance().getClass();
    }

    /** The result has the bean's class, or only its interfaces where that is final. */
    public static Object around(Object bean, MethodInterceptor interceptor) {
        return factory(bean, bean.getClass(), interceptor)
                .getProxy(bean.getClass().getClassLoader());
    }

    private static ProxyFactory factory(Object bean, Class<?> type, MethodInterceptor interceptor) {
        ProxyFactory proxy = new ProxyFactory();
        proxy.setTargetSource(new SingletonTargetSource(bean) {
            @Override
            public Class<?> getTargetClass() {
                return type;
            }
        });
        if (Modifier.isFinal(type.getModifiers())) {
            proxy.setInterfaces(ClassUtils.getAllInterfaces(bean));
        } else {
            proxy.setProxyTargetClass(true);
        }
        proxy.addAdvice(interceptor);
        return proxy;
    }
}
