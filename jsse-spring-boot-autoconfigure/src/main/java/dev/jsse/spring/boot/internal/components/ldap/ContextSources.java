package dev.jsse.spring.boot.internal.components.ldap;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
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

    private static final String SECURITY = "org.springframework.security.";

    /** It makes its own JNDI environment, with no context source, and so can only be refused. */
    private static final String ACTIVE_DIRECTORY =
            SECURITY + "ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider";

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(List.of(ContextSource.class.getName(), ACTIVE_DIRECTORY), loader);
    }

    @Override
    public List<Class<?>> eagerTypes() {
        return List.of(ContextSource.class, LdapTemplate.class);
    }

    @Override
    public List<String> holderPackages() {
        return List.of("org.springframework.ldap.", SECURITY);
    }

    /** Pools and proxies, the application's own among them, show their target through one of two getters. */
    @Override
    public List<Object> wrappedClients(Object client) {
        return Stream.of("getContextSource", "getTarget")
                .filter(getter -> ClassUtils.hasMethod(client.getClass(), getter))
                .flatMap(getter -> Stream.ofNullable(BootVersions.get(client, getter)))
                .toList();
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
        return client instanceof AbstractContextSource source && (isEmbedded(source) || settings.isSecured(source));
    }

    @Override
    public String advice() {
        return "Connect through an LdapContextSource that this context makes, or that you pass last to the bean"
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
