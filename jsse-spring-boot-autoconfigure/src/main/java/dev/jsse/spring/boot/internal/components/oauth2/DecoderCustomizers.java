package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootLines;
import dev.jsse.spring.boot.internal.components.common.PrivateState;
import java.util.List;
import java.util.function.Function;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Registers customizers for Boot's JWT decoders, whose interfaces each line of Boot keeps in another package. */
final class DecoderCustomizers implements ImportBeanDefinitionRegistrar {

    private static final String BOOT_4 = "org.springframework.boot.security.oauth2.server.resource.autoconfigure.";
    private static final String BOOT_3 = "org.springframework.boot.autoconfigure.security.oauth2.resource.";
    private static final String BLOCKING = "JwkSetUriJwtDecoderBuilderCustomizer";
    private static final String REACTIVE = "reactive.JwkSetUriReactiveJwtDecoderBuilderCustomizer";

    private final ConfigurableListableBeanFactory beans;

    DecoderCustomizers(BeanFactory beans) {
        this.beans = (ConfigurableListableBeanFactory) beans;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importer, BeanDefinitionRegistry registry) {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent("org.springframework.security.oauth2.jwt.NimbusJwtDecoder", loader)) {
            return;
        }
        BootLines.present(
                        List.of(BOOT_4 + BLOCKING, BOOT_4 + "servlet." + BLOCKING, BOOT_3 + "servlet." + BLOCKING),
                        loader)
                .stream()
                .findFirst()
                .ifPresent(
                        type -> register(registry, type, "restOperations", uri -> NimbusJwtDecoder.withJwkSetUri(uri)));
        if (ClassUtils.isPresent("org.springframework.web.reactive.function.client.WebClient", loader)) {
            BootLines.present(List.of(BOOT_4 + REACTIVE, BOOT_3 + REACTIVE), loader)
                    .forEach(type ->
                            register(registry, type, "webClient", uri -> NimbusReactiveJwtDecoder.withJwkSetUri(uri)));
        }
    }

    private <T> void register(
            BeanDefinitionRegistry registry, Class<T> type, String field, Function<String, Object> builders) {
        String name = "jsse" + type.getSimpleName();
        RootBeanDefinition definition = new RootBeanDefinition(type, () -> {
            refuseOtherClients(type, name, field, builders);
            Transports transports = beans.getBean(Transports.class);
            return type.cast(BootLines.implement(type, arguments -> transports.secure(arguments[0], field)));
        });
        definition.setLazyInit(false);
        registry.registerBeanDefinition(name, definition);
    }

    /** Boot may run its customizers only for the first token, so each is tried now on a builder that is never built. */
    private void refuseOtherClients(Class<?> type, String ours, String field, Function<String, Object> builders) {
        TlsComponent tls = TlsComponent.of("oauth2", beans);
        for (String name : beans.getBeanNamesForType(type)) {
            if (!name.equals(ours)) {
                Object builder = builders.apply("https://unused.invalid");
                PrivateState state = new PrivateState(tls, builder);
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
