package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.boot.LastCustomizer;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** The customizers of Boot's JWT decoders, whose interfaces each Boot version keeps in another package. */
enum DecoderCustomizers {
    BLOCKING(
            "restOperations",
            "org.springframework.web.client.RestOperations",
            "JwkSetUriJwtDecoderBuilderCustomizer",
            "servlet.JwkSetUriJwtDecoderBuilderCustomizer"),
    REACTIVE(
            "webClient",
            "org.springframework.web.reactive.function.client.WebClient",
            "reactive.JwkSetUriReactiveJwtDecoderBuilderCustomizer");

    private static final List<String> PACKAGES = List.of(
            "org.springframework.boot.security.oauth2.server.resource.autoconfigure.",
            "org.springframework.boot.autoconfigure.security.oauth2.resource.");

    private final String field;
    private final String client;

    @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
    private final List<String> names;

    DecoderCustomizers(String field, String client, String... names) {
        this.field = field;
        this.client = client;
        this.names = List.of(names);
    }

    LastCustomizer ours(ConfigurableListableBeanFactory beans) {
        return new LastCustomizer(
                types(beans), builder -> beans.getBean(Transports.class).secure(builder, field));
    }

    /** Boot may run its customizers only for the first token, so each is tried now on a builder that is never built. */
    void refuseOtherClients(TlsComponent tls, ConfigurableListableBeanFactory beans) {
        for (Class<?> type : types(beans)) {
            for (String name : beans.getBeanNamesForType(type)) {
                if (!name.equals("jsse" + type.getSimpleName())) {
                    String uri = "https://unused.invalid";
                    Object builder = this == BLOCKING
                            ? NimbusJwtDecoder.withJwkSetUri(uri)
                            : NimbusReactiveJwtDecoder.withJwkSetUri(uri);
                    PrivateAccess state = PrivateAccess.of(builder);
                    Object before = state.require(field, Object.class);
                    ReflectionUtils.invokeMethod(
                            ClassUtils.getMethod(type, "customize", builder.getClass()), beans.getBean(name), builder);
                    if (!before.equals(state.get(field))) {
                        throw tls.conflict("The HTTP client from the bean '" + name + "'", "the fetching of JWK sets");
                    }
                }
            }
        }
    }

    /** One at most: Boot 4.2 also keeps the interface's earlier name, as a subtype. */
    private List<Class<?>> types(ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent("org.springframework.security.oauth2.jwt.NimbusJwtDecoder", loader)
                || !ClassUtils.isPresent(client, loader)) {
            return List.of();
        }
        List<String> all = PACKAGES.stream()
                .flatMap(where -> names.stream().map(name -> where + name))
                .toList();
        return BootVersions.present(all, loader).stream().limit(1).toList();
    }
}
