package dev.jsse.spring.boot.internal.components.reflect;

import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;

/** A view of a fluent builder that shows what the application does with it after we have handed it over. */
public record BuilderProxy(Class<?> type, Observer observer) {

    /** One call that has returned. The argument is the first, if there is any. */
    public record Call(
            Object target,
            String method,
            @Nullable Object argument,
            @Nullable Object result) {}

    /** Is told of each call. */
    public interface Observer {
        void saw(Call call);
    }

    /** The view extends to the builder's copies, and to the parts whose interfaces are nested in its own. */
    public static <T> T of(Class<T> type, Object builder, Observer observer) {
        return type.cast(new BuilderProxy(type, observer).view(type, builder));
    }

    private Object view(Class<?> shown, Object target) {
        return Proxy.newProxyInstance(shown.getClassLoader(), new Class<?>[] {shown}, (view, method, arguments) -> {
            if (method.getName().equals("equals") && arguments[0] == view) {
                return true;
            }
            Object result = AopUtils.invokeJoinpointUsingReflection(target, method, arguments);
            observer.saw(new Call(target, method.getName(), arguments == null ? null : arguments[0], result));
            Class<?> next = method.getReturnType();
            if (result == null || !next.isInterface() || (next != type && next.getDeclaringClass() != type)) {
                return result;
            }
            return result == target && next == shown ? view : view(next, result);
        });
    }
}
