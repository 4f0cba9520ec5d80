package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** Generates the record from which Boot's annotation processor writes the components' metadata. */
class ComponentsPropertiesTest {

    private static final Path RECORD =
            Path.of("src/main/java/dev/jsse/spring/boot/internal/properties/ComponentsProperties.java");

    /** By a component's own keys. Those of Undertow have a record of their own. */
    private static final Map<String, String> TYPES =
            Map.of("", "ComponentProperties", "except", "ExceptingProperties", "port,address", "ComponentProperties");

    private static final String TEMPLATE = """
            package dev.jsse.spring.boot.internal.properties;

            import org.jspecify.annotations.Nullable;
            import org.springframework.boot.context.properties.ConfigurationProperties;
            import org.springframework.boot.context.properties.NestedConfigurationProperty;

            /**
             * Describes our own components to editors. Nothing binds to it. Do not edit:
             * {@code ComponentsPropertiesTest} generates it from {@code components.properties}.
             *
            %s */
            @ConfigurationProperties("ssl.component")
            record ComponentsProperties(
            %s) {}
            """;

    @Test
    void theRecordIsWhatTheListOfComponentsGives() throws IOException {
        Properties list = PropertiesLoaderUtils.loadProperties(
                new FileSystemResource("src/main/resources/" + ComponentCatalog.RESOURCE));
        List<String> names = list.stringPropertyNames().stream()
                .filter(name -> !name.contains("."))
                .sorted()
                .toList();
        String descriptions = names.stream()
                .map(name -> " * @param " + camelCase(name) + " " + list.getProperty(name + ".description") + "\n")
                .collect(Collectors.joining());
        String fields = names.stream()
                .map(name -> "        @NestedConfigurationProperty @Nullable "
                        + TYPES.get(list.getProperty(name + ".keys", "")) + " " + camelCase(name))
                .collect(Collectors.joining(",\n"));
        Path fresh = Files.writeString(
                Path.of("target/ComponentsProperties.java"), TEMPLATE.formatted(descriptions, fields));

        assertThat(RECORD)
                .as("if the list has changed, copy %s to %s", fresh, RECORD)
                .hasSameTextualContentAs(fresh);
    }

    private static String camelCase(String name) {
        return Pattern.compile("-(.)")
                .matcher(name)
                .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
    }
}
