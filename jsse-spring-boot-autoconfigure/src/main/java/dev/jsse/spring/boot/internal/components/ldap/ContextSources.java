package dev.jsse.spring.boot.internal.components.ldap;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.Holders;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.LdapTemplate;
import org.springframework.ldap.core.support.AbstractContextSource;
import org.springframework.util.ClassUtils;

/** Secures each context source that is a bean, or that a pool, a proxy, a template or a provider holds. */
record ContextSources(
        LdapSettings settings,
        Environment environment,
        @Nullable ClassLoader loader) implements TlsClientAdapter {

    private static final String LDAP = "org.springframework.ldap.";
    private static final String SECURITY = "org.springframework.security.ldap.";
    private static final Holders HOLDERS = new Holders(Map.of(
            LDAP + "core.LdapTemplate",
            "getContextSource",
            LDAP + "core.DefaultLdapClient",
            "contextSource",
            LDAP + "core.support.ObservationContextSource",
            "contextSource",
            "org.springframework.security.authentication.ProviderManager",
            "getProviders",
            SECURITY + "authentication.LdapAuthenticationProvider",
            "authenticator authoritiesPopulator",
            SECURITY + "authentication.AbstractLdapAuthenticator",
            "contextSource userSearch",
            SECURITY + "search.FilterBasedLdapUserSearch",
            "contextSource",
            SECURITY + "userdetails.DefaultLdapAuthoritiesPopulator",
            "ldapTemplate",
            SECURITY + "userdetails.LdapUserDetailsManager",
            "template",
            SECURITY + "userdetails.LdapUserDetailsService",
            "userSearch authoritiesPopulator"));

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(HOLDERS.typesAnd(List.of(ContextSource.class.getName())), loader);
    }

    @Override
    public List<Class<?>> eagerTypes() {
        return List.of(ContextSource.class, LdapTemplate.class);
    }

    /** Pools and proxies, the application's own among them, show their target through one of two getters. */
    @Override
    public List<Object> heldClients(Object holder) {
        return holder instanceof ContextSource && !HOLDERS.includes(holder)
                ? Stream.of("getContextSource", "getTarget")
                        .filter(getter -> ClassUtils.hasMethod(holder.getClass(), getter))
                        .flatMap(getter -> Stream.ofNullable(PrivateAccess.call(holder, getter)))
                        .toList()
                : HOLDERS.heldBy(holder);
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        if (client instanceof AbstractContextSource source
                && !isEmbedded(source)
                && !LdapSettings.hasOurSockets(source)) {
            settings.secure(source);
        }
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return client instanceof AbstractContextSource source
                ? isEmbedded(source) || settings.isSecured(source)
                : !(client instanceof ContextSource);
    }

    @Override
    public String advice() {
        return "Let this context make it, as an LdapContextSource, or pass it last to the bean"
                + " DataStoreTls<AbstractContextSource>.";
    }

    /** Boot publishes the port of the directory that it runs in this process. */
    private boolean isEmbedded(AbstractContextSource source) {
        String port = environment.getProperty("local.ldap.port");
        return port != null
                && PrivateAccess.field(source, "urls") instanceof String[] urls
                && List.of(urls).equals(List.of("ldap://localhost:" + port));
    }
}
