package dev.jsse.data;

import dev.jsse.TlsContext;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.data.DataStoreTls;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.testing.TestFiles;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.core.ResolvableType;

/** What the tests of the components with a {@link DataStoreTls} share. */
final class DataStoreAssertions {

    static final boolean BOOT_3 = System.getProperty("boot").startsWith("3.");

    private DataStoreAssertions() {}

    /** The component's bean for these settings; there is none while the component is off. */
    static <T> Optional<DataStoreTls<T>> tlsFor(App app, Class<T> settings) {
        return Optional.ofNullable(
                app.<DataStoreTls<T>>getBeanProvider(ResolvableType.forClassWithGenerics(DataStoreTls.class, settings))
                        .getIfAvailable());
    }

    /** Makes one client for each server and keeps it, so that rotation meets a client that was built earlier. */
    static Row.Caller onePerServer(Function<URI, Runnable> maker) {
        Map<URI, Runnable> clients = new HashMap<>();
        return server -> clients.computeIfAbsent(server, maker).run();
    }

    /** Adds an application's own bean of one of Boot's interfaces, which have a different package on each line. */
    @SuppressWarnings("unchecked")
    static <T> void customizer(App app, String technology, String name, Consumer<T> body) {
        Class<Object> type =
                (Class<Object>) BootTypes.find(technology, name, null).get(0);
        app.registerBean(
                "own",
                type,
                () -> BootVersions.implement(type, arguments -> {
                    body.accept((T) arguments[0]);
                    return null;
                }));
    }

    /** Adds an application's own connection details. */
    @SuppressWarnings("unchecked")
    static void details(App app, String technology, String name, Map<String, Object> answers) {
        Class<Object> type =
                (Class<Object>) BootTypes.find(technology, name, null).get(0);
        app.registerBean("own", type, () -> answering(technology, name, answers));
    }

    /** An instance of one of Boot's interfaces, with these answers by the method's name, and null for the rest. */
    static Object answering(String technology, String name, Map<String, Object> answers) {
        Class<?> type = BootTypes.find(technology, name, null).get(0);
        return Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> method.getDeclaringClass() == Object.class
                        ? method.invoke(answers, arguments)
                        : answers.get(method.getName()));
    }

    /** Gives the test a second context, "other", which shows bob's certificate. */
    static void otherContext(ClientTest test) {
        Path bob = TestFiles.write(test.folder.resolve("bob.pem"), ClientTest.BOB.chainPem() + ClientTest.BOB.keyPem());
        test.properties.put("ssl.contexts.other.key-managers.key-store.resource", bob.toString());
        test.properties.put(
                "ssl.contexts.other.trust-managers.key-store.resource",
                test.folder.resolve("ca.pem").toString());
    }

    static TlsContext other(App app) {
        return app.getBean(TlsContexts.class).named("other").orElseThrow();
    }
}
