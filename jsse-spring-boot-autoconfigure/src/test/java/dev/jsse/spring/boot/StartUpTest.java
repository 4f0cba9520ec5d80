package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.SSLContextParameters;
import dev.jsse.spring.boot.internal.binding.TlsRuntimeHints;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.KeyStoreProperties;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.ReflectionHintsPredicates;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.StringUtils;

/** Ways in which an application is started. */
@ExtendWith(OutputCaptureExtension.class)
class StartUpTest extends StarterTest {

    @Test
    void aRefusalIsReportedWithItsPropertyCauseAndFixEvenWhenBeansAreLazy(CapturedOutput log) {
        assertThatThrownBy(() -> application()
                        .properties(material("ssl.config"))
                        .run("--spring.main.lazy-initialization=true", "--ssl.config.cert-alias=sever"))
                .isInstanceOf(RuntimeException.class);
        assertThat(log)
                .contains(
                        "APPLICATION FAILED TO START", "Property: ssl.config.cert-alias", "Cause: ", "sever", "Action:")
                .doesNotContain("\tat ", TestFiles.PASSWORD);
    }

    /** DevTools closes the application, and starts it again with a new loader for the application's own files. */
    @Test
    void aRestartFindsTheNewLoadersStoreAndKeepsNothingOfTheOld() throws IOException {
        WeakReference<Object> old = runWithOwnLoader("first");
        runWithOwnLoader("second");
        await().until(() -> {
            System.gc();
            return old.get() == null;
        });
    }

    private WeakReference<Object> runWithOwnLoader(String name) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(name));
        TestFiles.writeKeys(classes.resolve("keystore.p12"), CA.localhost(name));
        try (URLClassLoader loader = new URLClassLoader(
                        new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
                ConfigurableApplicationContext application = application()
                        .resourceLoader(new DefaultResourceLoader(loader))
                        .properties(material("ssl.config"))
                        .run("--ssl.config.key-managers.key-store.resource=/keystore.p12")) {
            SSLContext server = globalOf(application).server().sslContext();
            assertThat(Handshake.between(PlainJsse.context(null, CA), server).serverName())
                    .isEqualTo(name);
            return new WeakReference<>(server);
        }
    }

    @Test
    void theHintsCoverBindingAndStoresOnTheClassPath() {
        RuntimeHints hints = new RuntimeHints();
        new TlsRuntimeHints().registerHints(hints, null);
        assertThat(hints)
                .matches(RuntimeHintsPredicates.reflection()
                        .onConstructorInvocation(KeyStoreProperties.class.getDeclaredConstructors()[0]))
                .matches(RuntimeHintsPredicates.resource().forResource("keystore.p12"))
                .matches(RuntimeHintsPredicates.resource().forResource("tls/ca.pem"));
    }

    @Test
    void theHintsCoverEveryGroupOfPropertiesAndEverySetterThatItFills() {
        RuntimeHints hints = new RuntimeHints();
        new TlsRuntimeHints().registerHints(hints, null);
        assertCovers(hints, ContextProperties.class, SSLContextParameters.class);
    }

    private static void assertCovers(RuntimeHints hints, Class<?> group, Class<?> parameters) {
        ReflectionHintsPredicates reflection = RuntimeHintsPredicates.reflection();
        assertThat(hints)
                .as("%s and %s", group, parameters)
                .matches(reflection.onConstructorInvocation(group.getDeclaredConstructors()[0]))
                .matches(reflection.onConstructorInvocation(BeanUtils.getResolvableConstructor(parameters)));
        for (RecordComponent property : group.getRecordComponents()) {
            assertThat(hints).as("%s", property).matches(reflection.onMethodInvocation(property.getAccessor()));
            if (property.getName().matches("parent|bundle")) {
                continue;
            }
            String name = "set" + StringUtils.capitalize(property.getName());
            Method setter = Stream.of(parameters.getMethods())
                    .filter(method -> method.getName().equals(name))
                    .max(Comparator.comparing(method -> method.getParameterTypes()[0] == String.class))
                    .orElseThrow(() -> new AssertionError(parameters + " has no " + name));
            assertThat(hints).as("%s", setter).matches(reflection.onMethodInvocation(setter));
            if (itemOf(property.getGenericType()).isRecord()) {
                assertCovers(hints, itemOf(property.getGenericType()), itemOf(setter.getGenericParameterTypes()[0]));
            }
        }
    }

    private static Class<?> itemOf(Type type) {
        return (Class<?>) (type instanceof ParameterizedType list ? list.getActualTypeArguments()[0] : type);
    }

    private static SpringApplicationBuilder application() {
        return new SpringApplicationBuilder(TlsAutoConfiguration.class)
                .web(WebApplicationType.NONE)
                .registerShutdownHook(false);
    }
}
