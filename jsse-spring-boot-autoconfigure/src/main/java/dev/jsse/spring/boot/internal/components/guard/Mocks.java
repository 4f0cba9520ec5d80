package dev.jsse.spring.boot.internal.components.guard;

import java.lang.reflect.Method;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Recognises the beans that a test has put in with Mockito. Only Mockito can tell: its mocks have the real class, and
 * Spring registers them as plain singletons. Asking starts Mockito, which is slow, so the guard asks only about a bean
 * that is about to be refused, that was replaced, or that no post-processor was shown.
 */
final class Mocks {

    private static final String MOCKITO = "org.mockito.Mockito";

    private Mocks() {}

    /** A mock connects to nothing, so there is nothing to secure. A spy is no mock. */
    static boolean isMock(Object bean) {
        return ask(bean, "isMock") && !isSpy(bean);
    }

    /** A spy is a copy of the real bean that records each call, ours too. */
    static boolean isSpy(Object bean) {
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
