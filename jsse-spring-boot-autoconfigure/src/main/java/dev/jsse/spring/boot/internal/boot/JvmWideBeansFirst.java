package dev.jsse.spring.boot.internal.boot;

import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.web.server.WebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.weaving.LoadTimeWeaverAware;

/**
 * Creates each {@link Step} before the application's own beans, which may take a JVM-wide default as they are made and
 * keep it for good.
 */
@Configuration(proxyBeanMethods = false)
public final class JvmWideBeansFirst {

    /** A bean whose creation changes a default that others use without injecting it. */
    public interface Step {}

    private static final String INITIALIZER = "org.springframework.beans.factory.BeanFactoryInitializer";

    JvmWideBeansFirst() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = INITIALIZER)
    static final class BeforeBeans {

        @Bean
        static BeanFactoryInitializer<ListableBeanFactory> jsseEarlyStart() {
            return beans -> beans.getBeansOfType(Step.class);
        }
    }

    /** Before Boot 3.4, the only beans that Spring makes at that moment are those of this type. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingClass(INITIALIZER)
    static final class BeforeBeansOfOlderSpring {

        @Bean
        static LoadTimeWeaverAware jsseEarlyStart(ListableBeanFactory beans) {
            beans.getBeansOfType(Step.class);
            return weaver -> {};
        }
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
