package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.jsse.CertificateSource;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.binding.PropertySchema;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.lang.reflect.Parameter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** Every key that binds is known to editors and to the manual. */
class MetadataTest {

    private static final String HINTS = "META-INF/additional-spring-configuration-metadata.json";
    private static final String CONTEXT = "^ssl\\.(config|component\\.[\\w-]+\\.ssl-context-parameters)\\.";
    private static final DocumentContext METADATA = JsonPath.parse(Unchecked.get(
            () -> Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))));

    /** By a pattern of the keys that each is for. Editors know flags and enums by their types. */
    private static final Map<String, String> VALUE_HINTS = Map.of(
            ".*\\.secure-socket-protocols", values("TLSv1.3", "TLSv1.2"),
            ".*\\.cipher-suites",
                    values("TLS_AES_256_GCM_SHA384", "TLS_AES_128_GCM_SHA256", "TLS_CHACHA20_POLY1305_SHA256"),
            ".*\\.preset", values("intermediate", "modern", "post-quantum"),
            ".*\\.key-store\\.type", values("PKCS12", "JKS", "PKCS11"),
            ".*\\.(resource|private-key)", provider("handle-as", "org.springframework.core.io.Resource"),
            ".*\\.source", provider("spring-bean-reference", CertificateSource.class.getName()),
            ".*\\.trust-manager", provider("spring-bean-reference", X509TrustManager.class.getName()));

    @Test
    void everyKeyHasADescriptionAndItsDefault() {
        Map<Object, Map<String, Object>> known = METADATA.<List<Map<String, Object>>>read("$.properties").stream()
                .collect(Collectors.toMap(property -> property.get("name"), property -> property));
        assertThat(keys()).hasSizeGreaterThan(200).allSatisfy((key, byDefault) -> {
            assertThat(known).containsKey(key);
            assertThat(known.get(key).get("description")).as(key).asString().endsWith(".");
            assertThat(Objects.toString(known.get(key).get("defaultValue"), null))
                    .as(key)
                    .isEqualTo(byDefault);
        });
    }

    @Test
    void everyKeyWithUsualValuesHasItsHint() throws IOException {
        String expected = keys().keySet().stream()
                .flatMap(key -> VALUE_HINTS.entrySet().stream()
                        .filter(hint -> key.matches(hint.getKey()))
                        .map(hint -> "{\"name\":\"" + key + "\"," + hint.getValue() + "}"))
                .collect(Collectors.joining(",\n", "{\"hints\":[\n", "\n]}\n"));
        Path fresh = Files.writeString(Path.of("target/hints.json"), expected);
        assertThat(Files.readString(Path.of("src/main/resources", HINTS)).equals(expected))
                .as("the hints are current; if not, copy %s to src/main/resources/%s", fresh, HINTS)
                .isTrue();
        assertThat(METADATA.<List<String>>read("$.hints[*].name"))
                .contains("ssl.component.netty.ssl-context-parameters.secure-socket-protocols");
    }

    @Test
    void everyKeyAndComponentHasARowInTheManual() throws IOException {
        assertThat(rowNames("properties.md"))
                .containsAll(keys().keySet().stream().map(MetadataTest::row).toList());
        assertThat(rowNames("components.md"))
                .containsAll(ComponentCatalog.load(null).all().stream()
                        .map(DeclaredComponent::name)
                        .toList());
        assertThat(rowNames("operations.md"))
                .containsAll(METADATA.<List<String>>read("$.properties[?(@.name =~ /management.*/)].name"))
                .contains("management.health.tls.enabled");
    }

    /** The manual lists once what stands in several places. */
    private static String row(String key) {
        if (key.equals("ssl.contexts")) {
            return "ssl.contexts.NAME";
        }
        return key.replaceFirst(CONTEXT, "")
                .replaceFirst("^(key|trust)-managers\\.(?=key-store\\.)", "")
                .replaceFirst("^(client|server)-parameters\\.(?=cipher|secure|session|named|signature)", "")
                .replaceFirst(
                        "^ssl\\.component\\.[\\w-]+\\.(?=use-global|ssl-context|optional|except)",
                        "ssl.component.NAME.");
    }

    private static Set<String> rowNames(String page) throws IOException {
        return Files.readAllLines(Path.of("../docs", page)).stream()
                .filter(line -> line.startsWith("| "))
                .flatMap(row -> Pattern.compile("`([^`]+)`")
                        .matcher(row.split("\\|")[1])
                        .results())
                .map(name -> name.group(1))
                .collect(Collectors.toSet());
    }

    /**
     * Each key with its default. Editors complete the items of lists and maps from their types, which all stand
     * somewhere on their own too.
     */
    private static Map<String, String> keys() {
        Map<String, String> keys = new TreeMap<>();
        collect("ssl", PropertySchema.root(ComponentCatalog.load(null)), SslProperties.class, keys);
        keys.put("jsse.enabled", "true");
        keys.put("jsse.check", null);
        keys.put("jsse.check-context", null);
        keys.put("jsse.check-min-validity", null);
        keys.put("jsse.check-strict", "false");
        keys.put("jsse.redirect-port", null);
        keys.put("jsse.redirect-to-port", null);
        return keys;
    }

    private static void collect(String prefix, PropertySchema.Field group, Class<?> type, Map<String, String> keys) {
        for (PropertySchema.Field field : group.fields()) {
            if (field.isGroup() && field.shape() == PropertySchema.Shape.ONE) {
                collect(prefix + "." + field.name(), field, field.type(), keys);
            } else {
                keys.put(prefix + "." + field.name(), defaultOf(type, field.name()));
            }
        }
    }

    private static String defaultOf(Class<?> type, String name) {
        for (Parameter parameter : type.getDeclaredConstructors()[0].getParameters()) {
            DefaultValue byDefault = parameter.getAnnotation(DefaultValue.class);
            if (byDefault != null
                    && Setting.property("").spell(parameter.getName()).equals(name)) {
                return byDefault.value()[0];
            }
        }
        return null;
    }

    private static String values(String... values) {
        return Stream.of(values)
                .map(value -> "{\"value\":\"" + value + "\"}")
                .collect(Collectors.joining(",", "\"values\":[", "],\"providers\":[{\"name\":\"any\"}]"));
    }

    private static String provider(String name, String target) {
        return "\"providers\":[{\"name\":\"" + name + "\",\"parameters\":{\"target\":\"" + target + "\"}}]";
    }
}
