package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.spring.boot.internal.binding.ParametersMapper;
import dev.jsse.spring.boot.internal.binding.PropertiesBinder;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import dev.jsse.testing.Unchecked;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.mock.env.MockEnvironment;

/** The manual's YAML binds, its Java compiles, and its links lead somewhere. */
class ManualTest {

    /** Their Java needs libraries, or makes beans, that tests under integration-tests check. */
    private static final List<String> COMPILED_ELSEWHERE = List.of(
            "mtls.md", "testing.md", "data-stores.md", "http-clients.md", "other-clients.md", "new-component.md");

    private static final String IMPORTS = Stream.of(
                    "dev.jsse.*",
                    "dev.jsse.spring.boot.*",
                    "dev.jsse.spring.boot.undertow.*",
                    "java.io.*",
                    "java.net.*",
                    "java.net.http.HttpClient",
                    "java.util.concurrent.*",
                    "javax.net.ssl.*",
                    "io.netty.handler.ssl.SslContext",
                    "io.undertow.Undertow",
                    "io.undertow.server.HttpHandler",
                    "org.eclipse.jetty.server.Server",
                    "org.eclipse.jetty.server.ServerConnector",
                    "org.eclipse.jetty.util.ssl.SslContextFactory",
                    "reactor.netty.DisposableServer",
                    "reactor.netty.http.server.HttpServer",
                    "org.springframework.beans.factory.annotation.Qualifier",
                    "org.springframework.context.annotation.Bean",
                    "org.springframework.boot.autoconfigure.AutoConfiguration",
                    "org.springframework.boot.autoconfigure.condition.*")
            .map(name -> "import " + name + ";\n")
            .collect(Collectors.joining());

    static Stream<Named<String>> yaml() {
        return pages().flatMap(page -> blocks(page, "yaml"));
    }

    static Stream<Named<String>> java() {
        return pages().filter(
                        page -> !COMPILED_ELSEWHERE.contains(page.getFileName().toString()))
                .flatMap(page -> blocks(page, "java"));
    }

    static Stream<Path> pages() {
        return Stream.concat(
                Stream.of(Path.of("../README.md"), Path.of("../CONTRIBUTING.md")),
                Stream.of(new File("../docs").listFiles()).map(File::toPath).sorted());
    }

    @ParameterizedTest
    @MethodSource("yaml")
    void theYamlBindsToSettings(String yaml) throws IOException {
        MockEnvironment environment = new MockEnvironment();
        new YamlPropertySourceLoader()
                .load(
                        "example",
                        new ByteArrayResource(
                                yaml.replaceAll("\\$\\{[A-Z_]+}", "secret").getBytes(StandardCharsets.UTF_8)))
                .forEach(environment.getPropertySources()::addFirst);
        GenericApplicationContext application = new GenericApplicationContext();
        application.setEnvironment(environment);
        SslProperties properties = PropertiesBinder.bind(application);
        assertThat(properties.equals(PropertiesBinder.bind(new GenericApplicationContext())))
                .as("nothing of ours is set")
                .isEqualTo(!yaml.matches("(?sm).*^ssl[.:].*") || yaml.contains("native-crypto: auto"));

        List<ContextProperties> contexts = new ArrayList<>(
                properties.contexts() == null
                        ? List.of()
                        : properties.contexts().values());
        contexts.add(properties.config());
        properties.component().values().forEach(choice -> contexts.add(choice.sslContextParameters()));
        application.registerBean(SslBundles.class, () -> new DefaultSslBundleRegistry("web", SslBundle.of(null)));
        application.refresh();
        ParametersMapper mapper = new ParametersMapper(application);
        contexts.stream()
                .filter(Objects::nonNull)
                .forEach(context -> SettingsReader.context(
                        mapper.fill(new SSLContextParameters(), context, Setting.JAVA), Setting.JAVA));
    }

    @ParameterizedTest
    @MethodSource("java")
    void theJavaCompiles(String example, @TempDir Path folder) throws IOException {
        String members = example.strip().startsWith("@") ? example : "void run() throws Exception {\n" + example + "}";
        Path source = Files.writeString(folder.resolve("Example.java"), IMPORTS + "class Example {\n" + members + "}");
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringWriter errors = new StringWriter();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
            assertThat(compiler.getTask(
                                    errors, files, null, List.of("-proc:none"), null, files.getJavaFileObjects(source))
                            .call())
                    .as(errors::toString)
                    .isTrue();
        }
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        String index = Files.readString(Path.of("../README.md")).split("## Manual")[1];
        assertThat(new File("../docs").list()).allMatch(page -> index.contains("(docs/" + page + ")"));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void theLinksLeadToAPageAndAHeading(Path page) throws IOException {
        for (MatchResult link : Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)")
                .matcher(Files.readString(page))
                .results()
                .toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(heading -> heading.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\w -]", "")
                                        .strip()
                                        .replace(' ', '-')))
                        .contains(link.group(2));
            }
        }
    }

    private static Stream<Named<String>> blocks(Path page, String language) {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Unchecked.get(() -> Files.readString(page)))
                .results()
                .map(block -> Named.of(
                        page.getFileName() + ": "
                                + block.group(1).lines().findFirst().orElseThrow(),
                        block.group(1)));
    }
}
