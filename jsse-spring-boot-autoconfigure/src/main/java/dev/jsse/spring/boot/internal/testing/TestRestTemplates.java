package dev.jsse.spring.boot.internal.testing;

import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.net.http.HttpClient;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Makes Boot's {@code TestRestTemplate} on another context. It is in another package in each version of Boot. */
final class TestRestTemplates {

    private TestRestTemplates() {}

    /** Makes it anew from the builder, because {@code withBasicAuth} and the like start from that builder again. */
    static Object withTls(SSLContext context, Object template, ConfigurableApplicationContext application) {
        Constructor<?> constructor = Stream.of(template.getClass().getConstructors())
                .filter(candidate -> candidate.getParameterCount() == 1 && !candidate.isVarArgs())
                .findFirst()
                .orElseThrow();
        Class<?> type = constructor.getParameterTypes()[0];
        Object builder = application.getBeanProvider(type).getIfUnique();
        if (builder == null) {
            Constructor<?> empty = type.getConstructors()[0];
            builder = BeanUtils.instantiateClass(
                    empty, Array.newInstance(empty.getParameterTypes()[0].getComponentType(), 0));
        } else if (isUserDefined(type, application) && hasOwnTransport(builder, application)) {
            return template;
        }
        // Behind the http component's proxy, which would put its own context back.
        builder = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(builder), builder);
        builder = BootVersions.call(
                BootVersions.call(builder, "sslBundle", null),
                "requestFactoryBuilder",
                jdkFactories(context, application));
        Object secured = BeanUtils.instantiateClass(constructor, builder);
        BootVersions.set(secured, "setUriTemplateHandler", httpsAddresses(template, application.getEnvironment()));
        return secured;
    }

    private static Object jdkFactories(SSLContext context, ConfigurableApplicationContext application) {
        Object jdk = ReflectionUtils.invokeMethod(ClassUtils.getMethod(factoryBuilderType(application), "jdk"), null);
        Consumer<HttpClient.Builder> secure = client -> client.sslContext(context);
        return BootVersions.call(Objects.requireNonNull(jdk), "withHttpClientCustomizer", secure);
    }

    private static Class<?> factoryBuilderType(ConfigurableApplicationContext application) {
        return ClassUtils.resolveClassName(BootVersions.REQUEST_FACTORY_BUILDER, application.getClassLoader());
    }

    private static boolean isUserDefined(Class<?> type, ConfigurableApplicationContext application) {
        return Stream.of(application.getBeanNamesForType(type))
                .anyMatch(name -> ApplicationBeans.isUserDefined(application.getBeanFactory(), name));
    }

    /** Whether the builder was given a bundle or a request factory, as by a test that calls as someone else. */
    @SuppressWarnings("ReferenceEquality") // A builder that was given no factory detects a new one at each call.
    private static boolean hasOwnTransport(Object builder, ConfigurableApplicationContext application) {
        Object factories = BootVersions.get(builder, "requestFactoryBuilder");
        if (factories == BootVersions.get(builder, "requestFactoryBuilder")
                && !application.getBeansOfType(factoryBuilderType(application)).containsValue(factories)) {
            return true;
        }
        AtomicBoolean hasBundle = new AtomicBoolean();
        UnaryOperator<Object> inspect = settings -> {
            hasBundle.set(BootVersions.get(settings, "sslBundle") != null);
            return settings;
        };
        Stream.of("clientSettings", "requestFactorySettings")
                .flatMap(name -> Stream.ofNullable(
                        ClassUtils.getMethodIfAvailable(builder.getClass(), name, UnaryOperator.class)))
                .forEach(method -> ReflectionUtils.invokeMethod(method, builder, inspect));
        return hasBundle.get();
    }

    /** Boot 3.5 takes a server for plain HTTP unless its servlet factory has Boot's own SSL settings. */
    private static Object httpsAddresses(Object template, Environment environment) {
        Object inner = Objects.requireNonNull(BootVersions.get(template, "getRestTemplate"));
        Object handler = Objects.requireNonNull(BootVersions.get(inner, "getUriTemplateHandler"));
        Constructor<?> withScheme =
                ClassUtils.getConstructorIfAvailable(handler.getClass(), Environment.class, String.class);
        return withScheme == null ? handler : BeanUtils.instantiateClass(withScheme, environment, "https");
    }
}
