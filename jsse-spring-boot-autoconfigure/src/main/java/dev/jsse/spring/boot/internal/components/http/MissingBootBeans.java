package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * In a reactive application Boot defines no request factory builder, and its {@code RestClient.Builder} detects one
 * that {@link BootClients} would never see. This defines the same one as a bean.
 */
final class MissingBootBeans implements BeanDefinitionRegistryPostProcessor {

    @Override
    public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
        ConfigurableListableBeanFactory beans = (ConfigurableListableBeanFactory) registry;
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent("org.springframework.http.client.ClientHttpRequestFactory", loader)) {
            return;
        }
        for (Class<?> type : BootVersions.present(List.of(BootVersions.REQUEST_FACTORY_BUILDER), loader)) {
            if (beans.getBeanNamesForType(type, true, false).length == 0) {
                RootBeanDefinition detected = new RootBeanDefinition(type);
                detected.setFactoryMethodName("detect");
                registry.registerBeanDefinition("jsseClientHttpRequestFactoryBuilder", detected);
            }
        }
    }
}
