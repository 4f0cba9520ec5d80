package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.springframework.http.client.support.HttpAccessor;

/**
 * Follows a {@code RestTemplateBuilder} through the copies that its methods return. A factory builder that the
 * application gives it is no bean, so it would get our bundle bare, or refuse it.
 *
 * @param secure makes a request factory builder use the context
 */
@SuppressWarnings("removal")
record RestTemplateBuilders(TransportTracker transports, UnaryOperator<Object> secure) {

    private static final String FACTORY_BUILDER = "requestFactoryBuilder";

    /** Ignores builders that were not derived from Boot's. */
    static boolean isFromBoot(Object bean, TransportTracker transports) {
        String type = bean.getClass().getName();
        return type.startsWith("org.springframework.boot.")
                && type.endsWith(".RestTemplateBuilder")
                && transports.isOurs(PrivateAccess.field(bean, FACTORY_BUILDER))
                && BeanProxies.canKeepClass(bean);
    }

    Object watch(Object builder) {
        return BeanProxies.around(builder, call -> {
            Object result = call.proceed();
            if (result instanceof HttpAccessor template) {
                // At each request too, because a template takes another factory at any time.
                Runnable check = () -> transports.check("RestTemplate", template.getRequestFactory());
                check.run();
                template.getClientHttpRequestInitializers().add(request -> check.run());
            }
            return builder.getClass().isInstance(result) ? watch(secured(Objects.requireNonNull(result))) : result;
        });
    }

    private Object secured(Object builder) {
        Object factories = PrivateAccess.field(builder, FACTORY_BUILDER);
        return factories == null ? builder : BootVersions.call(builder, FACTORY_BUILDER, secure.apply(factories));
    }
}
