package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.io.IOException;
import java.net.URI;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.InterceptingClientHttpRequestFactory;
import org.springframework.http.client.support.HttpAccessor;
import org.springframework.web.client.RestTemplate;

/**
 * Follows a {@code RestTemplateBuilder} through the copies that its methods return. A factory builder that the
 * application gives it is no bean, so it would get our bundle bare, or refuse it.
 *
 * @param secure makes a request factory builder use the context, and detects one in place of null
 */
@SuppressWarnings("removal")
record RestTemplateBuilders(TransportGuard transports, Function<@Nullable Object, Object> secure) {

    private static final String FACTORY_BUILDER = "requestFactoryBuilder";

    static boolean isBuilder(Object bean) {
        String type = bean.getClass().getName();
        return type.startsWith("org.springframework.boot.") && type.endsWith(".RestTemplateBuilder");
    }

    Object watch(Object given) {
        Object builder =
                BootVersions.call(given, FACTORY_BUILDER, secure.apply(PrivateAccess.field(given, FACTORY_BUILDER)));
        if (!BeanProxies.canKeep(builder.getClass())) {
            return builder;
        }
        return BeanProxies.around(builder, call -> {
            if (call.getMethod().getName().equals("build") && call.getArguments().length == 0) {
                return BootVersions.call(builder, "configure", new GuardedTemplate(transports));
            }
            Object result = call.proceed();
            if (result instanceof HttpAccessor template) {
                guardInPlace(template);
            }
            return builder.getClass().isInstance(result) ? watch(Objects.requireNonNull(result)) : result;
        });
    }

    /** A template of the application's class can't be followed, so a factory that it gets later is refused. */
    private void guardInPlace(HttpAccessor template) {
        ClientHttpRequestFactory factory = template.getRequestFactory();
        if (factory instanceof InterceptingClientHttpRequestFactory intercepting) {
            factory = intercepting.getDelegate();
        }
        template.setRequestFactory((ClientHttpRequestFactory) transports.guard(factory));
        template.getClientHttpRequestInitializers()
                .add(request -> transports.check(request.getURI(), template.getRequestFactory()));
    }

    /** A template takes another factory at any time, and its owner may cast the one that it gets back. */
    private static final class GuardedTemplate extends RestTemplate {

        private record Guarded(ClientHttpRequestFactory given, ClientHttpRequestFactory used) {}

        private final TransportGuard transports;
        private volatile @Nullable Guarded last;

        GuardedTemplate(TransportGuard transports) {
            this.transports = transports;
        }

        @Override
        protected ClientHttpRequest createRequest(URI url, HttpMethod method) throws IOException {
            ClientHttpRequestFactory given = getRequestFactory();
            Guarded guarded = last;
            if (guarded == null || !guarded.given().equals(given)) {
                guarded = new Guarded(given, (ClientHttpRequestFactory) transports.guard(given));
                last = guarded;
            }
            ClientHttpRequest request = guarded.used().createRequest(url, method);
            getClientHttpRequestInitializers().forEach(initializer -> initializer.initialize(request));
            return request;
        }
    }
}
