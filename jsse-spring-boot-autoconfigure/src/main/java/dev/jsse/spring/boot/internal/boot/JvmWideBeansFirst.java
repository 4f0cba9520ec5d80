package dev.jsse.spring.boot.internal.boot;

import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.web.server.WebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Creates each {@link Step} before the application's own beans, which may take a JVM-wide default as they are made and
 * keep it for good.
 */
@Configuration(proxyBeanMethods = false)
public final class JvmWideBeansFirst {

    /** A bean whose creation changes a default that others use without injecting it. */
    public interface Step {}

    JvmWideBeansFirst() {}

    @Bean
    static BeanFactoryInitializer<ListableBeanFactory> jsseEarlyStart() {
        return beans -> beans.getBeansOfType(Step.class);
    }

    /** An embedded server creates its filters, and all that they need, earlier still. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(WebServerFactoryCustomizer.class)
    static final class BeforeServer {

        @Bean
        WebServerFactoryCustomizer<WebServerFactory> jsseEarlyStartBeforeServer(ListableBeanFactory beans) {
            return factory -> beans.getBeansOfType(Step.class);
        }
    }
}
