package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootLines;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.SpringBootVersion;
import org.springframework.util.ClassUtils;

/**
 * The context reaches Boot's clients through two builders, which came with Boot 3.4 and 3.5. Without its builder, a
 * client of Boot's would have the JVM's trust.
 */
final class OlderBoots {

    private OlderBoots() {}

    static void check(TlsComponent tls, ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent(BootLines.REQUEST_FACTORY_BUILDER, loader)) {
            refuse(
                    tls,
                    beans,
                    List.of(
                            "org.springframework.web.client.RestClient$Builder",
                            "org.springframework.boot.web.client.RestTemplateBuilder"),
                    "exclude RestClientAutoConfiguration and RestTemplateAutoConfiguration, and build on");
        }
        List<String> connector = List.of("org.springframework.http.client.reactive.ClientHttpConnector");
        if (!ClassUtils.isPresent(BootLines.CONNECTOR_BUILDER, loader)
                && names(beans, connector).allMatch(name -> isBoots(beans, name))) {
            refuse(
                    tls,
                    beans,
                    List.of("org.springframework.web.reactive.function.client.WebClient$Builder", connector.get(0)),
                    "define a JdkClientHttpConnector bean on");
        }
    }

    private static void refuse(
            TlsComponent tls, ConfigurableListableBeanFactory beans, List<String> types, String wayOut) {
        List<String> unreached =
                names(beans, types).filter(name -> isBoots(beans, name)).toList();
        if (!unreached.isEmpty()) {
            throw tls.error(
                    "Spring Boot " + SpringBootVersion.getVersion() + " has no way to give the context to its beans "
                            + unreached + ", which would use the JVM's trust.",
                    "Use Boot 3.5 or later, or " + wayOut + " the injected java.net.http.HttpClient.Builder.");
        }
    }

    private static Stream<String> names(ConfigurableListableBeanFactory beans, List<String> types) {
        return BootLines.present(types, beans.getBeanClassLoader()).stream()
                .flatMap(type -> Stream.of(beans.getBeanNamesForType(type, true, false)));
    }

    private static boolean isBoots(ConfigurableListableBeanFactory beans, String name) {
        Method factory = beans.containsBeanDefinition(name)
                        && beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition definition
                ? definition.getResolvedFactoryMethod()
                : null;
        return factory != null && factory.getDeclaringClass().getName().startsWith("org.springframework.boot.");
    }
}
