package dev.jsse.spring.boot.internal.components.common;

import java.lang.reflect.Method;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Knows the beans that a test has put in with Mockito. Asking starts Mockito, which is slow, so ask only about a bean
 * that is unusual already: one that is about to be refused, or that no post-processor was shown.
 */
public final class Mocks {

    private static final String MOCKITO = "org.mockito.Mockito";

    private Mocks() {}

    /** A mock connects to nothing, so there is nothing to secure. A spy is no mock. */
    public static boolean isMock(Object bean) {
        return ask(bean, "isMock") && !isSpy(bean);
    }

    /** A spy is a copy of the real bean that records each call, ours too. */
    public static boolean isSpy(Object bean) {
        return ask(bean, "isSpy");
    }

    private static boolean ask(Object bean, String question) {
        if (!ClassUtils.isPresent(MOCKITO, null)) {
            return false;
        }
        Method details =
                ClassUtils.getMethod(ClassUtils.resolveClassName(MOCKITO, null), "mockingDetails", Object.class);
        return Boolean.TRUE.equals(ReflectionUtils.invokeMethod(
                ClassUtils.getMethod(details.getReturnType(), question),
                ReflectionUtils.invokeMethod(details, null, bean)));
    }
}
