package dev.jsse.spring.boot.internal.components.ldap;

import dev.jsse.spring.boot.internal.components.common.GuardedBeans;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.LdapTemplate;
import org.springframework.ldap.core.support.AbstractContextSource;
import org.springframework.util.ClassUtils;

/** Secures each context source that is a bean, or that a pool, a proxy or a template holds. */
final class ContextSources extends GuardedBeans {

    private final LdapSettings settings;
    private final Environment environment;

    ContextSources(ConfigurableListableBeanFactory beans, LdapSettings settings, Environment environment) {
        super(
                "ldap",
                beans,
                List.of(ContextSource.class, LdapTemplate.class),
                "Let this context make it, as an LdapContextSource, or pass it last to the bean"
                        + " DataStoreTls<AbstractContextSource>");
        this.settings = settings;
        this.environment = environment;
    }

    @Override
    protected List<Object> clientsOf(Object bean) {
        Object inner = null;
        if (ClassUtils.hasMethod(bean.getClass(), "getContextSource")) {
            inner = PrivateAccess.call(bean, "getContextSource");
        } else if (ClassUtils.hasMethod(bean.getClass(), "getTarget")) {
            inner = PrivateAccess.call(bean, "getTarget");
        } else if (PrivateAccess.isA(bean, "org.springframework.ldap.core.support.ObservationContextSource")) {
            inner = PrivateAccess.field(bean, "contextSource");
        }
        if (inner instanceof ContextSource) {
            return clientsOf(inner);
        }
        return isEmbedded(bean) ? List.of() : List.of(bean);
    }

    @Override
    protected void secure(Object client, String beanName) {
        if (client instanceof AbstractContextSource source && !LdapSettings.hasOurSockets(source)) {
            settings.secure(source);
        }
    }

    @Override
    protected boolean isSecured(Object client, String beanName) {
        return client instanceof AbstractContextSource source && settings.isSecured(source);
    }

    /** Boot publishes the port of the directory that it runs in this process. */
    private boolean isEmbedded(Object client) {
        String port = environment.getProperty("local.ldap.port");
        return port != null
                && client instanceof AbstractContextSource
                && PrivateAccess.field(client, "urls") instanceof String[] urls
                && List.of(urls).equals(List.of("ldap://localhost:" + port));
    }
}
