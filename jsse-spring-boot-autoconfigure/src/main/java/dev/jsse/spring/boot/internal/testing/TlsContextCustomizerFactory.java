package dev.jsse.spring.boot.internal.testing;

import dev.jsse.spring.boot.internal.contexts.AcmeLifecycle;
import java.lang.annotation.Annotation;
import java.util.List;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.util.ClassUtils;

/** Joins every test's application context. One hook serves all of Boot's slices, in every supported Boot version. */
final class TlsContextCustomizerFactory implements ContextCustomizerFactory {

    /** Every slice carries this. */
    private static final String SLICE = "org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration";

    @Override
    public ContextCustomizer createContextCustomizer(Class<?> test, List<ContextConfigurationAttributes> unused) {
        ClassLoader loader = test.getClassLoader();
        return new Customizer(ClassUtils.isPresent(SLICE, loader)
                && TestContextAnnotationUtils.hasAnnotation(
                        test, ClassUtils.resolveClassName(SLICE, loader).asSubclass(Annotation.class)));
    }

    /** A record, because the cache of contexts compares customizers. */
    private record Customizer(boolean slice) implements ContextCustomizer {

        @Override
        public void customizeContext(ConfigurableApplicationContext application, MergedContextConfiguration unused) {
            if (!slice) {
                application.getBeanFactory().addBeanPostProcessor(new TestClientPostProcessor(application));
                AcmeLifecycle.underTest(application.getBeanFactory());
            } else if (!AotDetector.useGeneratedArtifacts()
                    && application.getBeanFactory() instanceof BeanDefinitionRegistry registry) {
                new AnnotatedBeanDefinitionReader(registry, application.getEnvironment())
                        .register(SliceConfiguration.class);
            }
        }
    }
}
