package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.components.guard.ClientInspector.Origin;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.context.SmartLifecycle;

/** Decides when an adapter meets each bean: around its initialisation, and in a last check before anything starts. */
@SuppressWarnings("ReferenceEquality") // A proxy or a copy may equal the bean that it stands for.
public final class ClientGuard implements SmartInstantiationAwareBeanPostProcessor, SmartLifecycle {

    private record Seen(Object instance, Object exposed) {}

    private final TlsComponent tls;
    private final TlsClientAdapter adapter;
    private final ConfigurableListableBeanFactory beans;
    private final ClientInspector inspector;

    /** By name, because another post-processor may hide a bean between our two calls. */
    private final ThreadLocal<Map<String, Object>> initializing = ThreadLocal.withInitial(HashMap::new);

    private final Set<String> decoratedEarly = ConcurrentHashMap.newKeySet();
    private final Map<String, Seen> seen = new ConcurrentHashMap<>();
    private volatile boolean checked;

    public ClientGuard(TlsComponent tls, TlsClientAdapter adapter, ConfigurableListableBeanFactory beans) {
        this.tls = tls;
        this.adapter = adapter;
        this.beans = beans;
        this.inspector = new ClientInspector(
                tls, adapter, beans, guardIn(beans.getParentBeanFactory()).map(parent -> parent.inspector));
    }

    /** In a circular reference, others get the bean before it is complete. */
    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        Object instance = inspector.clientBehind(bean);
        if (instance == null) {
            return bean;
        }
        decoratedEarly.add(name);
        return inspector.decorate(bean, instance, name);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        Object instance = inspector.subjectBehind(bean, name);
        if (instance != null) {
            inspector.inspectEarly(instance, name);
            initializing.get().put(name, instance);
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        Object before = initializing.get().remove(name);
        // What a FactoryBean makes is shown only here.
        Object instance = before != null ? before : inspector.subjectBehind(bean, name);
        if (instance == null) {
            return bean;
        }
        // The last check sees only one instance of each name.
        boolean repeated = beans.containsBeanDefinition(name)
                && !beans.getMergedBeanDefinition(name).isSingleton();
        if (checked || repeated || inspector.clientBehind(instance) != null) {
            inspector.inspect(instance, name, Origin.POST_PROCESSED, true);
        } else {
            inspector.inspectEarly(instance, name);
        }
        // A spy could not be stubbed behind our proxy, so it gets none where it is secured without one.
        boolean bare = inspectReplacement(bean, instance, name) && inspector.isSecuredUndecorated(instance, name);
        Object exposed = decoratedEarly.remove(name) || bare ? bean : inspector.decorate(bean, instance, name);
        inspector.register(instance, name);
        if (!checked) {
            seen.put(reference(name, instance), new Seen(instance, exposed));
        }
        return exposed;
    }

    /** Inspects what another post-processor put in a bean's place, and returns whether that is a test's spy. */
    private boolean inspectReplacement(Object exposed, Object instance, String name) {
        Object replacement = inspector.clientBehind(exposed);
        if (replacement == null || replacement == instance || Proxy.isProxyClass(replacement.getClass())) {
            return false;
        }
        boolean spy = Mocks.isSpy(replacement);
        if (!spy && !adapter.isOpaqueWrapper(replacement)) {
            inspector.inspect(replacement, name, Origin.POST_PROCESSED, adapter.canSecureLate());
        }
        return spy;
    }

    @Override
    public void start() {
        if (checked) {
            return;
        }
        checkParents();
        singletons(beans).forEach(this::checkSingleton);
        Map.copyOf(seen)
                .forEach((name, bean) -> inspector.inspect(
                        bean.instance(),
                        BeanFactoryUtils.transformedBeanName(name),
                        Origin.POST_PROCESSED,
                        adapter.canSecureLate()));
        adapter.checkBeforeStart();
        tls.exceptedBeans().forEach(name -> tls.report("except '" + name + "'"));
        checked = true;
        seen.clear();
    }

    private void checkSingleton(String name, Object exposed) {
        Seen known = seen.get(reference(name, exposed));
        Object instance = inspector.subjectBehind(exposed, name);
        if (known != null && known.exposed() != exposed) {
            inspectReplacement(exposed, known.instance(), name);
        } else if (known == null
                && instance != null
                && (inspector.clientBehind(exposed) == null || !Mocks.isMock(instance))) {
            inspector.inspect(instance, name, Origin.UNSEEN, adapter.canSecureLate());
        }
    }

    /** A {@code FactoryBean} and its product share a name, and either may hold a client. */
    private static String reference(String name, Object bean) {
        return bean instanceof FactoryBean ? BeanFactory.FACTORY_BEAN_PREFIX + name : name;
    }

    /** The application injects a parent's beans as its own. They are never changed from here. */
    private void checkParents() {
        for (BeanFactory factory = beans.getParentBeanFactory();
                factory instanceof ConfigurableListableBeanFactory parent
                        && guardIn(parent).isEmpty();
                factory = parent.getParentBeanFactory()) {
            singletons(parent).forEach((name, bean) -> {
                Object instance = beans.containsLocalBean(name) ? null : inspector.subjectBehind(bean, name);
                if (instance != null) {
                    inspector.inspect(instance, name, Origin.INHERITED, false);
                }
            });
            for (String name : names(parent, adapter.types(), true, false)) {
                if (!beans.containsLocalBean(name) && !parent.isSingleton(name)) {
                    inspector.refuseInherited(name);
                }
            }
        }
    }

    /** The singletons that exist, and the lazy ones to create. Ours are secured as they are made, and stay lazy. */
    private Map<String, Object> singletons(ConfigurableListableBeanFactory factory) {
        Set<String> eager = names(factory, adapter.eagerTypes(), false, true);
        Set<String> all = names(factory, adapter.types(), false, false);
        all.addAll(eager);
        all.removeIf(name -> !factory.containsSingleton(BeanFactoryUtils.transformedBeanName(name))
                && (!eager.contains(name) || BootTypes.isDefinedIn("dev.jsse.spring.boot.internal.", factory, name)));
        Map<String, Object> singletons = new LinkedHashMap<>();
        for (String name : factory.getSingletonNames()) {
            singletons.computeIfAbsent(name, factory::getSingleton);
        }
        // A FactoryBean gives way to its product.
        all.forEach(name -> singletons.put(BeanFactoryUtils.transformedBeanName(name), factory.getBean(name)));
        return singletons;
    }

    private static Set<String> names(
            ConfigurableListableBeanFactory factory, List<Class<?>> types, boolean anyScope, boolean initialize) {
        Set<String> names = new LinkedHashSet<>();
        types.forEach(type -> names.addAll(List.of(factory.getBeanNamesForType(type, anyScope, initialize))));
        return names;
    }

    /** This adapter's guard in another context, which has one if the component is on there. */
    private Optional<ClientGuard> guardIn(@Nullable BeanFactory factory) {
        return factory instanceof ConfigurableListableBeanFactory other
                ? other.getBeansOfType(ClientGuard.class, false, false).values().stream()
                        .filter(guard -> guard.adapter.getClass() == adapter.getClass()
                                && guard.adapter.types().equals(adapter.types()))
                        .findFirst()
                : Optional.empty();
    }

    @Override
    public void stop() {}

    /** Nothing runs, so Spring has nothing to stop. */
    @Override
    public boolean isRunning() {
        return false;
    }

    @Override
    public int getPhase() {
        return Integer.MIN_VALUE;
    }
}
