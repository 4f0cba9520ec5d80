package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Secures Boot's introspectors, and refuses the parts of Spring Security that keep their own HTTP client. */
final class SecurityBeans implements TlsClientAdapter {

    private static final String OAUTH2 = "org.springframework.security.oauth2.";
    private static final String RESOURCE = OAUTH2 + "server.resource.";

    private static final List<String> CALLERS = List.of(
            OAUTH2 + "jwt.JwtDecoder",
            OAUTH2 + "jwt.ReactiveJwtDecoder",
            OAUTH2 + "jwt.JwtDecoderFactory",
            OAUTH2 + "jwt.ReactiveJwtDecoderFactory",
            OAUTH2 + "client.endpoint.OAuth2AccessTokenResponseClient",
            OAUTH2 + "client.endpoint.ReactiveOAuth2AccessTokenResponseClient",
            OAUTH2 + "client.userinfo.OAuth2UserService",
            OAUTH2 + "client.userinfo.ReactiveOAuth2UserService",
            OAUTH2 + "client.OAuth2AuthorizedClientManager",
            OAUTH2 + "client.ReactiveOAuth2AuthorizedClientManager",
            OAUTH2 + "client.registration.ClientRegistrationRepository",
            OAUTH2 + "client.registration.ReactiveClientRegistrationRepository",
            RESOURCE + "authentication.JwtIssuerAuthenticationManagerResolver",
            RESOURCE + "authentication.JwtIssuerReactiveAuthenticationManagerResolver",
            RESOURCE + "introspection.OpaqueTokenIntrospector",
            RESOURCE + "introspection.ReactiveOpaqueTokenIntrospector");

    /** Parts of a servlet filter chain, which post-processors see, and their fields that call the server. */
    private static final Map<String, List<String>> IN_A_CHAIN = Map.of(
            RESOURCE + "authentication.JwtAuthenticationProvider", List.of("jwtDecoder"),
            RESOURCE + "authentication.OpaqueTokenAuthenticationProvider", List.of("introspector"),
            OAUTH2 + "client.authentication.OAuth2LoginAuthenticationProvider", List.of("userService"),
            OAUTH2 + "client.oidc.authentication.OidcAuthorizationCodeAuthenticationProvider",
                    List.of("accessTokenResponseClient", "userService"),
            OAUTH2 + "client.authentication.OAuth2AuthorizationCodeAuthenticationProvider",
                    List.of("accessTokenResponseClient"));

    private final List<Object> inChains = new CopyOnWriteArrayList<>();

    private final TlsComponent tls;
    private final ConfigurableListableBeanFactory beans;
    private final OwnCallers own;
    private volatile boolean checked;

    SecurityBeans(TlsComponent tls, ConfigurableListableBeanFactory beans) {
        this.tls = tls;
        this.beans = beans;
        this.own = new OwnCallers(new Exemptions(tls, beans));
    }

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(
                Stream.concat(CALLERS.stream(), IN_A_CHAIN.keySet().stream()).toList(), beans.getBeanClassLoader());
    }

    /** Making one may call the authorization server. */
    @Override
    public List<Class<?>> eagerTypes() {
        return List.of();
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        String type = client.getClass().getName();
        List<String> callers = IN_A_CHAIN.get(type);
        if (callers != null && !checked) {
            callers.forEach(field -> inChains.add(PrivateAccess.of(client).require(field, Object.class)));
        } else if (type.startsWith(RESOURCE + "introspection.") && bean.isFromBoot()) {
            String field = type.contains("Reactive")
                    ? "webClient"
                    : type.contains("RestClient") ? "restClient" : "restOperations";
            beans.getBean(Transports.class).secure(client, field);
        }
    }

    /** Boot's decoders are secured by a customizer. Its repository has done its discovery by the time it exists. */
    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        boolean needsPostProcessor = client.getClass().getName().matches(".*(Introspector|RegistrationRepository)");
        if (!bean.isPostProcessed() && (bean.isInherited() || (bean.isFromBoot() && needsPostProcessor))) {
            return false;
        }
        return !isOwn(bean.name()) || !own.isRefused(client, List.of(bean.name()));
    }

    @Override
    public String advice() {
        return OwnCallers.ADVICE;
    }

    @Override
    public void checkBeforeStart() {
        checked = true;
        Stream.of(DecoderCustomizers.values()).forEach(kind -> kind.refuseOtherClients(tls, beans));
        Set<Object> known = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Class<?> type : BootVersions.present(CALLERS, beans.getBeanClassLoader())) {
            for (String name : beans.getBeanNamesForType(type, true, false)) {
                if (beans.containsSingleton(name)) {
                    known.add(beans.getBean(name));
                }
                if (isOwn(name) && !own.isLeftToAllClients()) {
                    tls.warnOfOwnBean(name);
                }
            }
        }
        inChains.stream().filter(caller -> !known.contains(caller)).forEach(own::checkInChain);
        inChains.clear();
    }

    /** Spring Security's own manager of authorized clients takes our token clients. */
    private boolean isOwn(String name) {
        String source = beans.containsBeanDefinition(name)
                ? beans.getBeanDefinition(name).getFactoryBeanName()
                : null;
        return ApplicationBeans.isUserDefined(beans, name)
                && (source == null || !source.toLowerCase(Locale.ROOT).endsWith("authorizedclientmanagerregistrar"));
    }
}
