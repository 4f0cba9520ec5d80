package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryReactiveClientRegistrationRepository;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestTemplate;

/**
 * Makes Boot's repository of client registrations in its place. Discovery there goes through a client that is one
 * static for the JVM, which has our context for this thread and this call alone.
 */
@SuppressWarnings("removal") // Spring Security still calls through RestTemplate.
record Discovery(ConfigurableListableBeanFactory beans) implements InstantiationAwareBeanPostProcessor {

    private static final List<String> PROPERTIES = List.of(
            "org.springframework.boot.security.oauth2.client.autoconfigure.OAuth2ClientProperties",
            "org.springframework.boot.autoconfigure.security.oauth2.client.OAuth2ClientProperties");

    @Override
    public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
        if (!type.getName().endsWith("ClientRegistrationRepository") || !BootTypes.definesBean(beans, name)) {
            return null;
        }
        List<ClientRegistration> registrations = withOurContext(this::bootsRegistrations);
        return type.getSimpleName().contains("Reactive")
                ? new InMemoryReactiveClientRegistrationRepository(registrations)
                : new InMemoryClientRegistrationRepository(registrations);
    }

    private List<ClientRegistration> bootsRegistrations() {
        Class<?> type =
                BootVersions.present(PROPERTIES, beans.getBeanClassLoader()).get(0);
        Class<?> mapper = ClassUtils.resolveClassName(type.getName() + "Mapper", type.getClassLoader());
        Object mapping = BeanUtils.instantiateClass(BeanUtils.getResolvableConstructor(mapper), beans.getBean(type));
        Map<?, ?> byId = (Map<?, ?>) Objects.requireNonNull(BootVersions.get(mapping, "asClientRegistrations"));
        return byId.values().stream().map(ClientRegistration.class::cast).toList();
    }

    private <T> T withOurContext(Supplier<T> work) {
        Object owner = BeanUtils.instantiateClass(ClientRegistrations.class);
        RestTemplate rest = PrivateAccess.of(owner).require("rest", RestTemplate.class);
        ClientHttpRequestFactory ours = beans.getBean(Transports.class).requests();
        Thread caller = Thread.currentThread();
        synchronized (rest) {
            ClientHttpRequestFactory theirs = rest.getRequestFactory();
            rest.setRequestFactory((uri, method) ->
                    (Thread.currentThread().equals(caller) ? ours : theirs).createRequest(uri, method));
            try {
                return work.get();
            } finally {
                rest.setRequestFactory(theirs);
            }
        }
    }
}
