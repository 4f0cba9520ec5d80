package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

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

    /** Parts of a servlet filter chain, which post-processors see though they are no beans. */
    private static final List<String> IN_A_CHAIN = List.of(
            RESOURCE + "authentication.JwtAuthenticationProvider",
            RESOURCE + "authentication.OpaqueTokenAuthenticationProvider",
            OAUTH2 + "client.authentication.OAuth2LoginAuthenticationProvider",
            OAUTH2 + "client.oidc.authentication.OidcAuthorizationCodeAuthenticationProvider",
            OAUTH2 + "client.authentication.OAuth2AuthorizationCodeAuthenticationProvider");

    private final TlsComponent tls;
    private final ConfigurableListableBeanFactory beans;
    private final OwnCallers own;

    SecurityBeans(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("oauth2", beans);
        this.beans = beans;
        this.own = new OwnCallers(new Exemptions(tls, beans), present(CALLERS));
    }

    @Override
    public List<Class<?>> types() {
        return present(Stream.concat(CALLERS.stream(), IN_A_CHAIN.stream()).toList());
    }

    /** Making one may call the authorization server. */
    @Override
    public List<Class<?>> eagerTypes() {
        return List.of();
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        String type = client.getClass().getName();
        if (type.startsWith(RESOURCE + "introspection.") && bean.isFromBoot()) {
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
        if (!beans.containsBean(bean.name())) {
            checkInChain(client);
            return true;
        }
        return !isOwn(bean.name()) || own.unsecuredIn(client).isEmpty();
    }

    @Override
    public String advice() {
        return "Turn on ssl.component.all-clients with the same context, or build it on injected token clients, or on"
                + " an HTTP client that has a context.";
    }

    @Override
    public void checkBeforeStart() {
        Stream.of(DecoderCustomizers.values()).forEach(kind -> kind.refuseOtherClients(tls, beans));
    }

    /** Spring Security's own manager takes our token clients. The password grant has none, and is refused earlier. */
    private boolean isOwn(String name) {
        return ApplicationBeans.isUserDefined(beans, name)
                && !(beans.containsBeanDefinition(name)
                        && StringUtils.endsWithIgnoreCase(
                                beans.getBeanDefinition(name).getFactoryBeanName(),
                                "AuthorizedClientManagerRegistrar"));
    }

    /** A part does not know its filter chain, so any chain in {@code except} vouches for it. */
    private void checkInChain(Object provider) {
        List<String> chains = ApplicationBeans.ofTypes(
                beans, present(List.of("org.springframework.security.web.SecurityFilterChain")));
        if (Collections.disjoint(chains, tls.exceptedBeans())) {
            own.unsecuredIn(provider).ifPresent(part -> {
                throw tls.error(
                        "This component can't secure the " + ClassUtils.getShortName(part.getClass())
                                + " of a security filter chain.",
                        advice() + " To give it TLS yourself, name the chain, one of " + chains + ", in " + tls
                                + ".except.");
            });
        }
    }

    private List<Class<?>> present(List<String> types) {
        return BootVersions.present(types, beans.getBeanClassLoader());
    }
}
