package dev.jsse.spring.boot.internal.components.common;

import java.lang.reflect.Modifier;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;

/** Stands between a bean and its callers. */
public final class Interception {

    private Interception() {}

    /** The result has the bean's class, or only its interfaces where that is final. */
    public static Object around(Object bean, MethodInterceptor interceptor) {
        ProxyFactory proxy = new ProxyFactory(bean);
        proxy.setProxyTargetClass(!Modifier.isFinal(bean.getClass().getModifiers()));
        proxy.addAdvice(interceptor);
        return proxy.getProxy(bean.getClass().getClassLoader());
    }
}
