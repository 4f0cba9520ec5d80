package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.jsse.TlsConfigurationException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;

/** Runs the application with beans of its own that touch its server. */
abstract class CustomizerFixture extends ServerContract {

    final List<String> warnings = new CopyOnWriteArrayList<>();

    private final Logger log = (Logger) LoggerFactory.getLogger("dev.jsse");
    private final AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
            if (event.getLevel().equals(Level.WARN)) {
                warnings.add(event.getFormattedMessage());
            }
        }
    };

    @AfterEach
    void stopListening() {
        log.detachAppender(appender);
    }

    RunningServer start(ServerVariant pair, ApplicationContextInitializer<GenericApplicationContext> beans) {
        properties.putIfAbsent(pair.flag(), true);
        return RunningServer.start(pair, properties, application -> {
            // Here, because Boot resets logging as it starts.
            appender.start();
            log.addAppender(appender);
            beans.initialize(application);
        });
    }

    void assertStops(
            ServerVariant pair, ApplicationContextInitializer<GenericApplicationContext> beans, String... words) {
        Throwable failure = catchThrowable(() -> start(pair, beans).close());
        assertThat(failure).as("the failure that names " + List.of(words)).isNotNull();
        assertThat(NestedExceptionUtils.getMostSpecificCause(failure))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll(words);
    }

    void assertRequiresCertificates(ServerVariant pair, ApplicationContextInitializer<GenericApplicationContext> beans)
            throws IOException {
        try (RunningServer server = start(pair, beans)) {
            assertThat(client(ALICE).get(server.port()).body()).isEqualTo("alice");
            client(null).assertRefused(server.port());
        }
    }

    static ApplicationContextInitializer<GenericApplicationContext> customizer(
            int order, Consumer<? super ConfigurableWebServerFactory> change) {
        return application -> application.registerBean(Customizer.class, () -> new Customizer(order, change));
    }

    static ApplicationContextInitializer<GenericApplicationContext> postProcessor(
            Consumer<? super ConfigurableWebServerFactory> change) {
        return replacer(factory -> {
            change.accept(factory);
            return factory;
        });
    }

    static ApplicationContextInitializer<GenericApplicationContext> replacer(
            UnaryOperator<ConfigurableWebServerFactory> change) {
        return application -> application.registerBean(BeanPostProcessor.class, () -> new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return bean instanceof ConfigurableWebServerFactory factory ? change.apply(factory) : bean;
            }
        });
    }

    record Customizer(int order, Consumer<? super ConfigurableWebServerFactory> change)
            implements WebServerFactoryCustomizer<ConfigurableWebServerFactory>, Ordered {

        @Override
        public void customize(ConfigurableWebServerFactory factory) {
            change.accept(factory);
        }

        @Override
        public int getOrder() {
            return order;
        }
    }
}
