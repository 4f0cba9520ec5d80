package dev.jsse.spring.boot.internal.components.common;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Lets no client bean of some types start unsecured, whoever made it. Each is seen before it is initialised, and again
 * when all beans exist, which finds those that were changed since or that no post-processor was shown: a parent
 * context's, and those made early or registered ready-made.
 */
public abstract class GuardedBeans extends SecuringProcessor implements SmartInitializingSingleton {

    private static final String EARLY =
            "It was made before this component, as happens when a bean post-processor needs it: have that take it"
                    + " from an ObjectProvider, or inject it with @Lazy";

    private final List<Class<?>> types;
    private final String fix;
    private final Map<String, Object> seen = new ConcurrentHashMap<>();
    private final ExceptedBeans excepted = new ExceptedBeans(tls);

    /** The fix says how to make a bean that the component can secure. It has no full stop. */
    protected GuardedBeans(String component, ConfigurableListableBeanFactory beans, List<Class<?>> types, String fix) {
        super(component, beans);
        this.types = types;
        this.fix = fix;
    }

    /** What makes a bean's connections, behind any wrappers. */
    protected List<Object> clientsOf(Object bean) {
        return List.of(bean);
    }

    /** Changes a client of a new bean, if it is of a kind that can be changed. */
    protected void secure(Object client, String beanName) {}

    /** Whether all of the client's connections are known to be secured. It may throw an error that says more. */
    protected abstract boolean isSecured(Object client, String beanName);

    /** Whether this may be a wrapper that another post-processor put around the bean that we saw. */
    protected boolean isOpaque(Object client) {
        return AopUtils.isAopProxy(client) || Proxy.isProxyClass(client.getClass());
    }

    /** False where Boot's bean gets our settings before we learn its name. */
    protected boolean canLeaveBootsAlone() {
        return true;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (guard(bean, name)) {
            seen.put(name, bean);
        }
        return bean;
    }

    /** What a {@link FactoryBean} makes is shown only here. */
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!seen.containsKey(name)) {
            guard(bean, name);
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (Class<?> type : types) {
            for (String name : BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, false, true)) {
                if (!isScopedProxy(name)) {
                    // This makes a lazy bean, so that a conflict stops start-up.
                    Object bean = beans.getBean(name);
                    if (!seen.containsKey(name) && Mocks.isMock(bean)) {
                        continue;
                    }
                    boolean wrapped = isOpaque(bean) || clientsOf(bean).stream().anyMatch(this::isOpaque);
                    boolean early =
                            !seen.containsKey(name) && beans.containsBeanDefinition(name) && !beans.isFactoryBean(name);
                    check(wrapped ? seen.getOrDefault(name, bean) : bean, name, early ? EARLY : fix);
                }
            }
        }
        excepted.report();
    }

    private boolean guard(Object bean, String name) {
        if (types.stream().noneMatch(type -> type.isInstance(bean)) || isScopedProxy(name)) {
            return false;
        }
        if (!canLeaveBootsAlone()) {
            refuseToExceptBoots(name);
        }
        guardedClients(bean, name).forEach(client -> secure(client, name));
        check(bean, name, fix);
        return true;
    }

    private List<Object> guardedClients(Object bean, String name) {
        List<Object> clients = clientsOf(bean);
        if (ExceptedBeans.includes(tls, name)) {
            clients.forEach(excepted::leaveAlone);
        }
        return clients.stream().filter(client -> !excepted.isLeftAlone(client)).toList();
    }

    /** The beans behind it are seen as they are made. */
    private boolean isScopedProxy(String name) {
        return beans.containsBeanDefinition(ExceptedBeans.SCOPED + name);
    }

    private void check(Object bean, String name, String wayOut) {
        for (Object client : guardedClients(bean, name)) {
            if (!isSecured(client, name) && !Mocks.isMock(client)) {
                throw tls.error(
                        "This component can't secure the bean '" + name + "', which connects with a "
                                + client.getClass().getName() + ".",
                        wayOut + ". Or name the bean in " + tls + "." + ExceptedBeans.KEY
                                + ", and give it TLS yourself.");
            }
        }
    }
}
