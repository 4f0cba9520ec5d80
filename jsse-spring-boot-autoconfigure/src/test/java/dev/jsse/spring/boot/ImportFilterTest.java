package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurationImportSelector;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.util.ClassUtils;

/** The filter goes by names, and must agree with the conditions. */
class ImportFilterTest {

    static Stream<String> components() {
        return ComponentCatalog.load(null).all().stream().map(DeclaredComponent::name);
    }

    @ParameterizedTest
    @MethodSource("components")
    void bootReadsTheClassOfTheComponentThatIsOnAndOfNoOther(String component) {
        AutoConfigurationImportSelector selector = new AutoConfigurationImportSelector();
        selector.setBeanFactory(new DefaultListableBeanFactory());
        selector.setBeanClassLoader(getClass().getClassLoader());
        selector.setResourceLoader(new DefaultResourceLoader());
        selector.setEnvironment(new MockEnvironment()
                .withProperty("ssl.component." + component + ".use-global-ssl-context-parameters", "true"));

        assertThat(selector.selectImports(AnnotationMetadata.introspect(Application.class)))
                .filteredOn(ImportFilterTest::isOurs)
                .containsExactlyElementsOf(ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                        .filter(name -> isOurs(name) && isWanted(name, component))
                        .toList());
    }

    private static boolean isOurs(String className) {
        return className.startsWith("dev.jsse.");
    }

    private static boolean isWanted(String className, String component) {
        ConditionalOnTlsComponent condition =
                ClassUtils.resolveClassName(className, null).getAnnotation(ConditionalOnTlsComponent.class);
        return condition == null || condition.value().equals(component);
    }

    @EnableAutoConfiguration
    static class Application {}
}
