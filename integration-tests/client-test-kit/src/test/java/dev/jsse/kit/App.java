package dev.jsse.kit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Unchecked;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.context.annotation.Configurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.FullyQualifiedAnnotationBeanNameGenerator;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;
import org.springframework.util.ClassUtils;

/** An application with all of our auto-configurations and few of Boot's, which keeps it quick to start. */
public final class App extends AnnotationConfigApplicationContext {

    public static final String NO_PARTS = "none";

    private static final Map<String, Class<?>[]> CONFIGURATIONS = new HashMap<>();

    private final List<AutoCloseable> clients = new ArrayList<>();

    public App(Map<String, Object> properties) {
        getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", properties));
        setBeanNameGenerator(FullyQualifiedAnnotationBeanNameGenerator.INSTANCE);
        setAllowBeanDefinitionOverriding(false);
    }

    /** Comes after the application's own beans, as it does under Boot. */
    public App autoConfigure(String bootParts) {
        register(CONFIGURATIONS.computeIfAbsent(bootParts, App::configurations));
        return this;
    }

    public <T> T bean(Class<T> type, Supplier<T> otherwise) {
        return getBeanProvider(type).getIfAvailable(otherwise);
    }

    public <T> T bean(String name, Class<T> type, Callable<T> otherwise) {
        return containsBean(name) ? getBean(name, type) : Unchecked.get(otherwise);
    }

    public <T extends AutoCloseable> T closing(T client) {
        clients.add(client);
        return client;
    }

    public void reload(String component) {
        assertThat(getBean(TlsContexts.class)
                        .ofComponent(component)
                        .orElseThrow()
                        .reload())
                .isTrue();
    }

    @Override
    public void close() {
        for (AutoCloseable client : clients) {
            Unchecked.get(() -> {
                client.close();
                return null;
            });
        }
        clients.clear();
        super.close();
    }

    private static Class<?>[] configurations(String bootParts) {
        return Configurations.getClasses(
                AutoConfigurations.of(ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                        .filter(name -> name.matches("dev\\.jsse\\..*|.*\\.(Ssl|" + bootParts + ")AutoConfiguration"))
                        .filter(App::hasItsClasses)
                        .map(name -> ClassUtils.resolveClassName(name, null))
                        .toArray(Class<?>[]::new)));
    }

    /** Reads the class file as Boot does: a loaded class can't show a condition on a class that is absent. */
    private static boolean hasItsClasses(String configuration) {
        Map<String, Object> condition = Unchecked.get(
                        () -> new SimpleMetadataReaderFactory().getMetadataReader(configuration))
                .getAnnotationMetadata()
                .getAnnotationAttributes(ConditionalOnClass.class.getName(), true);
        return condition == null
                || Stream.of((String[]) condition.get("value")).allMatch(name -> ClassUtils.isPresent(name, null));
    }
}
