package dev.jsse.spring.boot.internal.boot;

import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The one place that bridges Spring Boot 3.5 and 4. Between them many types moved package but kept their shape, so they
 * are found by reflection and implemented by proxy.
 */
public final class BootVersions {

    private static final String HTTP = "org.springframework.boot.http.client.";

    /** Makes the request factories of {@code RestClient} and {@code RestTemplate}. */
    public static final String REQUEST_FACTORY_BUILDER = HTTP + "ClientHttpRequestFactoryBuilder";

    /** Makes the connectors of {@code WebClient}. */
    public static final String CONNECTOR_BUILDER = HTTP + "reactive.ClientHttpConnectorBuilder";

    /** What those two build from: one record on Boot 4, and one for each on 3.5. */
    public static final List<String> HTTP_SETTINGS = List.of(
            HTTP + "HttpClientSettings",
            HTTP + "ClientHttpRequestFactorySettings",
            HTTP + "reactive.ClientHttpConnectorSettings");

    /** Boot's properties that give those clients a bundle. */
    public static final List<String> HTTP_BUNDLE_PROPERTIES = List.of(
            "spring.http.clients.ssl.bundle", "spring.http.client.ssl.bundle", "spring.http.reactiveclient.ssl.bundle");

    /** The beans through which an application can bypass those two builders. */
    public static final List<String> HTTP_CLIENT_BEANS = List.of(
            "org.springframework.web.client.RestClient$Builder",
            "org.springframework.boot.restclient.RestTemplateBuilder",
            "org.springframework.boot.web.client.RestTemplateBuilder",
            "org.springframework.web.reactive.function.client.WebClient$Builder",
            "org.springframework.http.client.reactive.ClientHttpConnector");

    /** In each Boot version, {@code Health} is in the same package. */
    public static final List<String> HEALTH_INDICATOR = List.of(
            "org.springframework.boot.health.contributor.HealthIndicator",
            "org.springframework.boot.actuate.health.HealthIndicator");

    private BootVersions() {}

    /** Those of the named types that this application has. */
    public static List<Class<?>> present(List<String> names, @Nullable ClassLoader loader) {
        return names.stream()
                .filter(name -> ClassUtils.isPresent(name, loader))
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
                .toList();
    }

    /** Whether the object is of any of these types, such as those from {@link #present}. */
    public static boolean isAny(List<Class<?>> types, Object object) {
        return types.stream().anyMatch(type -> type.isInstance(object));
    }

    /** Calls a public method that has one parameter and a result. */
    public static Object call(Object target, String method, @Nullable Object argument) {
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(method(target, method, 1), target, argument));
    }

    /** The default settings for one of Boot's HTTP client builders. */
    public static Object defaultSettings(Object builder) {
        Class<?> settings = method(builder, "build", 1).getParameterTypes()[0];
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(ClassUtils.getMethod(settings, "defaults"), null));
    }

    /** Calls a public method that has no parameters. */
    public static @Nullable Object get(Object target, String method) {
        return ReflectionUtils.invokeMethod(method(target, method, 0), target);
    }

    /**
     * Calls a method such as {@code addServerCustomizers(SomeCustomizer...)}.
     *
     * @param customizer gets what is to be customized; its result counts only if the interface returns one
     */
    public static <T> void addCustomizer(
            Object factory, String adder, Class<T> customized, UnaryOperator<T> customizer) {
        Method method = method(factory, adder, 1);
        Class<?> type = method.getParameterTypes()[0].getComponentType();
        Object customizers = Array.newInstance(type, 1);
        Array.set(customizers, 0, implement(type, arguments -> customizer.apply(customized.cast(arguments[0]))));
        ReflectionUtils.invokeMethod(method, factory, customizers);
    }

    /** Whether the target has a public method of this name with no parameters. */
    public static boolean has(Object target, String method) {
        return ClassUtils.hasMethod(target.getClass(), method, new Class<?>[0]);
    }

    /** Calls a public method that has one parameter and no result. */
    public static void set(Object target, String method, Object argument) {
        ReflectionUtils.invokeMethod(method(target, method, 1), target, argument);
    }

    /** The type of the elements of the collection that a getter such as {@code getServerCustomizers()} returns. */
    public static Class<?> elementType(Object target, String getter) {
        return ResolvableType.forMethodReturnType(method(target, getter, 0))
                .asCollection()
                .getGeneric()
                .toClass();
    }

    /** An instance of an interface with one abstract method. */
    public static Object implement(Class<?> type, Function<Object[], Object> body) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) {
                return method.getName().equals("equals") ? proxy == arguments[0] : method.invoke(body);
            }
            return method.isDefault()
                    ? InvocationHandler.invokeDefault(proxy, method, arguments)
                    : body.apply(arguments == null ? new Object[0] : arguments);
        });
    }

    private static Method method(Object target, String name, int parameters) {
        Method found = Stream.of(target.getClass().getMethods())
                .filter(method -> method.getName().equals(name) && method.getParameterCount() == parameters)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(target.getClass().getName() + " has no " + name
                        + "; this Spring Boot version is not supported"));
        ReflectionUtils.makeAccessible(found);
        return found;
    }
}
