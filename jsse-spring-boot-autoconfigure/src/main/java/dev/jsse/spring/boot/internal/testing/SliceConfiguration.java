package dev.jsse.spring.boot.internal.testing;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationImportSelector;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.Lifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.AnnotationAttributes;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.MethodMetadata;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;

/**
 * Gives a test slice the contexts, the bundles and the components that are on. Nothing is loaded before the slice asks
 * for it, so one that makes no connection needs no keys.
 */
@Configuration(proxyBeanMethods = false)
@Import(SliceConfiguration.Selector.class)
final class SliceConfiguration {

    private static final String STARTER_PACKAGE = TlsAutoConfiguration.class.getPackageName() + ".";

    private SliceConfiguration() {}

    @Bean
    static BeanFactoryPostProcessor jsseOnDemandInSlice() {
        return beans -> {
            for (String name : beans.getBeanDefinitionNames()) {
                BeanDefinition definition = beans.getBeanDefinition(name);
                if (definition instanceof AnnotatedBeanDefinition annotated
                        && (isForTls(annotated.getMetadata())
                                || isConditionalOnSslBundles(annotated.getFactoryMethodMetadata()))) {
                    definition.setLazyInit(true);
                    Class<?> type = beans.getType(name, false);
                    if (type != null && Lifecycle.class.isAssignableFrom(type)) {
                        // A slice starts no server, and Spring starts these even when they are lazy.
                        ((BeanDefinitionRegistry) beans).removeBeanDefinition(name);
                    }
                }
            }
        };
    }

    /** Such a bean is new to the slice, which may lack the rest of what it needs. */
    private static boolean isConditionalOnSslBundles(@Nullable MethodMetadata method) {
        var condition = method == null ? null : method.getAnnotationAttributes(ConditionalOnBean.class.getName(), true);
        return condition != null
                && condition.get("value") instanceof String[] types
                && List.of(types).contains(SslBundles.class.getName());
    }

    private static boolean isForTls(AnnotationMetadata configuration) {
        return configuration.getClassName().startsWith(STARTER_PACKAGE)
                || configuration.isAnnotated(ConditionalOnTlsComponent.class.getName());
    }

    /** Through Boot's own selector, so that they are filtered, and sorted among the slice's auto-configurations. */
    static final class Selector extends AutoConfigurationImportSelector {

        @Override
        protected AnnotationAttributes getAttributes(AnnotationMetadata metadata) {
            return new AnnotationAttributes(Map.of("exclude", new String[0], "excludeName", new String[0]));
        }

        /** The application's exclusions are of all auto-configurations, and these are only a few. */
        @Override
        protected void handleInvalidExcludes(List<String> notAmongTheCandidates) {}

        @Override
        protected List<String> getCandidateConfigurations(
                AnnotationMetadata metadata, @Nullable AnnotationAttributes attributes) {
            MetadataReaderFactory readers = new SimpleMetadataReaderFactory(getBeanClassLoader());
            List<String> chosen = new ArrayList<>();
            for (String name : super.getCandidateConfigurations(metadata, attributes)) {
                try {
                    if (!name.startsWith("org.springframework.")
                            && isForTls(readers.getMetadataReader(name).getAnnotationMetadata())) {
                        chosen.add(name);
                    }
                } catch (IOException unreadable) {
                    // The slice would not have read it either.
                }
            }
            return chosen;
        }
    }
}
