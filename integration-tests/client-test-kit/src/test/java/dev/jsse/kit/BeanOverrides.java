package dev.jsse.kit;

import java.util.List;
import java.util.function.Consumer;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizerFactory;

/** Does to an application what Spring's test framework does for the {@code @MockitoBean} fields of a test. */
public final class BeanOverrides {

    private BeanOverrides() {}

    public static Consumer<App> of(Class<?> fields) {
        return app -> SpringFactoriesLoader.loadFactories(ContextCustomizerFactory.class, null).stream()
                .filter(factory -> factory.getClass().getSimpleName().startsWith("BeanOverride"))
                .findFirst()
                .orElseThrow()
                .createContextCustomizer(fields, List.of(new ContextConfigurationAttributes(fields)))
                .customizeContext(app, null);
    }
}
