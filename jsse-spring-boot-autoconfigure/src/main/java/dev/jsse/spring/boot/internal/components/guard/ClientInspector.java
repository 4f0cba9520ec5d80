package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsClientAdapter.ClientBean;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.target.AbstractBeanFactoryBasedTargetSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.function.SingletonSupplier;

/** Applies an adapter to one bean and to all the clients that it holds, and words the refusals. */
@SuppressWarnings("ReferenceEquality") // A proxy or a copy may equal the bean that it stands for.
final class ClientInspector {

    enum Origin {
        POST_PROCESSED,
        /** Made before the post-processors, or registered ready-made. */
        UNSEEN,
        INHERITED
    }

    private final TlsComponent tls;
    private final TlsClientAdapter adapter;
    private final ConfigurableListableBeanFactory beans;
    private final Optional<ClientInspector> parent;
    private final HeldClients held;
    private final SingletonSupplier<List<String>> exceptedNames;
    private final Set<String> guardedNames = ConcurrentHashMap.newKeySet();

    /** True for a bean that is excepted by name, and false for a client that such a bean holds. */
    private final Map<Object, Boolean> excepted = Collections.synchronizedMap(new WeakHashMap<>());

    ClientInspector(
            TlsComponent tls,
            TlsClientAdapter adapter,
            ConfigurableListableBeanFactory beans,
            Optional<ClientInspector> parent) {
        this.tls = tls;
        this.adapter = adapter;
        this.beans = beans;
        this.parent = parent;
        this.held = new HeldClients(adapter, beans);
        this.exceptedNames = SingletonSupplier.of(tls::exceptedBeans);
    }

    /**
     * The library's object behind any proxies of Spring's, or null if there is none. A scoped or lazy proxy gives null
     * too: its targets are beans, which are guarded as they are made.
     */
    @Nullable
    Object clientBehind(Object bean) {
        if (!held.isClient(bean)) {
            return null;
        }
        if (bean instanceof BeanProxies.Intercepted ours) {
            return clientBehind(ours.interceptedBean());
        }
        if (!(bean instanceof Advised proxy)) {
            return bean;
        }
        TargetSource source = proxy.getTargetSource();
        if (source instanceof AbstractBeanFactoryBasedTargetSource
                || source.getClass().getName().startsWith("org.springframework.context.annotation.")) {
            return null;
        }
        Object target = AopProxyUtils.getSingletonTarget(bean);
        return target != null && held.isClient(target) ? clientBehind(target) : bean;
    }

    /** The client behind a bean, or else the bean's object if it may hold one. Boot's own hold only beans. */
    @Nullable
    Object subjectBehind(Object bean, String name) {
        if (held.isClient(bean) || !held.searchesBeans()) {
            return clientBehind(bean);
        }
        Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
        // Spring also initialises objects that are no beans, such as a test's instance.
        boolean own = beans.containsBeanDefinition(name) && ApplicationBeans.isUserDefined(beans, name);
        return own || held.isHolder(target) ? target : null;
    }

    /**
     * For a bean that will be checked again. The application's class may not have set its client up yet, and a
     * configuration's client may yet become a bean of its own. The library's class may connect as it is initialised.
     */
    void inspectEarly(Object instance, String name) {
        boolean strict = held.isLibrarys(instance.getClass()) || (held.isClient(instance) && !held.isHolder(instance));
        try {
            if (strict || !AnnotatedElementUtils.hasAnnotation(instance.getClass(), Configuration.class)) {
                inspect(instance, name, Origin.POST_PROCESSED, true);
            }
        } catch (TlsConfigurationException e) {
            if (strict) {
                throw e;
            }
        }
    }

    /** Throws unless the bean is secured or excepted. The bean itself is changed only if {@code change} says so. */
    void inspect(Object instance, String name, Origin origin, boolean change) {
        if (!held.isClient(instance) && held.of(instance).isEmpty()) {
            return;
        }
        Bean bean = new Bean(instance, name, origin);
        if (!isExcepted(name)) {
            visit(instance, bean, change, Collections.newSetFromMap(new IdentityHashMap<>()));
        } else if (adapter.canExceptBootBeans() || !bean.isFromBoot()) {
            if (held.isClient(instance)) {
                excepted.put(instance, true);
            }
            exceptHeld(instance);
        } else {
            throw tls.error(
                    "except",
                    "This names Boot's own bean '" + bean.name() + "', which the component always secures.",
                    "Take the name out, or turn the component off.",
                    null);
        }
    }

    Object decorate(Object exposed, Object instance, String name) {
        return !held.isClient(exposed) || isExcepted(name)
                ? exposed
                : adapter.decorate(exposed, new Bean(instance, name, Origin.POST_PROCESSED));
    }

    boolean isSecuredUndecorated(Object instance, String name) {
        return isExcepted(name) || adapter.isSecured(instance, new Bean(instance, name, Origin.UNSEEN));
    }

    /** Notes a bean that is guarded under its own name, so that its holders need not look into it. */
    void register(Object instance, String name) {
        if (!beans.containsBeanDefinition(name) || instance instanceof FactoryBean) {
            return;
        }
        if (held.isClient(instance)) {
            guardedNames.add(name);
        } else if (beans.getMergedBeanDefinition(name).isSingleton()) {
            held.noteSingleton(instance);
        }
    }

    void refuseInherited(String name) {
        if (!isExcepted(name)) {
            throw refusal(this, new Bean(this, name, Origin.INHERITED));
        }
    }

    private void visit(Object object, Bean bean, boolean change, Set<Object> visited) {
        boolean client = held.isClient(object);
        if (!visited.add(object) || (client && excepted.getOrDefault(object, false))) {
            return;
        }
        List<Object> parts = List.of();
        try {
            if (client && change) {
                adapter.secure(object, bean);
            }
            parts = held.of(object);
            if (client && parts.isEmpty() && !adapter.isSecured(object, bean)) {
                throw refusal(object, bean);
            }
        } catch (RuntimeException e) {
            passOnlyMock(object, e);
        }
        withoutBeans(parts).forEach(part -> visit(part, bean, change || bean.isPostProcessed(), visited));
    }

    /** One of them that is a bean too is still guarded under its own name. */
    private void exceptHeld(Object client) {
        try {
            for (Object part : withoutBeans(held.of(client)).toList()) {
                excepted.putIfAbsent(part, false);
                exceptHeld(part);
            }
        } catch (RuntimeException e) {
            passOnlyMock(client, e);
        }
    }

    private Stream<Object> withoutBeans(List<Object> parts) {
        return parts.stream()
                .filter(part -> !isBean(part))
                .flatMap(part -> Stream.ofNullable(clientBehind(part)))
                .filter(part -> !excepted.containsKey(part)
                        && !(new Exemptions(tls, beans).isBean(part) && Mocks.isMock(part)));
    }

    /** Whether the client is guarded, or excepted, under a name of its own. */
    private boolean isBean(Object client) {
        return excepted.containsKey(client)
                || Stream.concat(guardedNames.stream(), exceptedNames.obtain().stream())
                        .anyMatch(name -> (beans.containsSingleton(name) || isInherited(name))
                                && !beans.isCurrentlyInCreation(name)
                                && beans.isSingleton(name)
                                && beans.getBean(name) == client)
                || parent.filter(inspector -> inspector.isBean(client)).isPresent();
    }

    private boolean isInherited(String name) {
        return !beans.containsLocalBean(name) && beans.containsBean(name);
    }

    private boolean isExcepted(String name) {
        List<String> names = exceptedNames.obtain();
        return names.contains(unscoped(name))
                || Stream.of(beans.getAliases(unscoped(name))).anyMatch(names::contains);
    }

    private static String unscoped(String name) {
        return name.replace("scopedTarget.", "");
    }

    private static void passOnlyMock(Object client, RuntimeException failure) {
        if (!Mocks.isMock(client)) {
            throw failure;
        }
    }

    private TlsConfigurationException refusal(Object client, Bean bean) {
        String cause = switch (bean.origin) {
            case POST_PROCESSED -> "connects with a " + client.getClass().getName();
            case UNSEEN -> "was made before the component or outside the context";
            case INHERITED -> "belongs to a parent context, where the component is off";
        };
        String fix = switch (bean.origin) {
            case POST_PROCESSED -> adapter.advice();
            case UNSEEN ->
                "Define it with a @Bean method. A bean post-processor that needs it must take it from an"
                        + " ObjectProvider, or inject it with @Lazy. " + adapter.advice();
            case INHERITED -> "Turn the component on there, or define the bean in this context.";
        };
        // Spring Security has post-processors see objects that are no beans.
        String named = beans.containsBean(bean.definition) ? "name the bean" : "make that client a bean, and name it";
        return tls.error(
                "This component can't secure " + bean + ", which " + cause + ".",
                (fix.strip() + " To give it TLS yourself, " + named + " in " + tls + ".except.").strip());
    }

    private final class Bean implements ClientBean {

        private final Object instance;
        private final String definition;
        private final Origin origin;

        Bean(Object instance, String definition, Origin origin) {
            this.instance = instance;
            this.definition = definition;
            this.origin = origin;
        }

        @Override
        public String name() {
            return unscoped(definition);
        }

        @Override
        public Object instance() {
            return instance;
        }

        @Override
        public boolean isPostProcessed() {
            return origin == Origin.POST_PROCESSED;
        }

        @Override
        public boolean isInherited() {
            return origin == Origin.INHERITED;
        }

        @Override
        public boolean isFromBoot() {
            return BootTypes.definesBean(beans, definition);
        }

        @Override
        public void guard(Object client) {
            withoutBeans(List.of(client))
                    .forEach(part -> visit(part, this, true, Collections.newSetFromMap(new IdentityHashMap<>())));
        }

        @Override
        public String toString() {
            return "the bean '" + name() + "'";
        }
    }
}
