package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsClientAdapter.ClientBean;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/** Guards each route of a routing bean as it is first used, because routes may be added at any time. */
@SuppressWarnings("ReferenceEquality") // A proxy may equal the router that it stands for.
public final class Routes {

    /** Opens a connection on what the router has picked, once the route in that has been given to the guard. */
    public interface Connector {
        @Nullable
        Object connect(Object picked, Consumer<Object> guard, MethodInvocation call) throws Throwable;
    }

    private final Exemptions exemptions;
    private final Class<?> routeType;
    private final String router;
    private final String connect;
    private final String chooser;
    private final Set<Object> followed = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    /**
     * @param router the name of the library's abstract routing class
     * @param connect its method that opens a connection
     * @param chooser its protected method that picks the route
     */
    public Routes(Exemptions exemptions, Class<?> routeType, String router, String connect, String chooser) {
        this.exemptions = exemptions;
        this.routeType = routeType;
        this.router = router;
        this.connect = connect;
        this.chooser = chooser;
    }

    public boolean isRouter(Object client) {
        return PrivateAccess.isA(client, router);
    }

    /** Whether this is a router that may pass with no routes, because those that it gains will be guarded. */
    public boolean willBeFollowed(Object client, ClientBean bean) {
        return isRouter(client) && (followed.contains(client) || (client == bean.instance() && bean.isPostProcessed()));
    }

    /** Nothing can stand between a holder and its own router. */
    public void refuseIfHidden(Object client, ClientBean bean) {
        if (isRouter(client) && client != bean.instance() && !followed.contains(client)) {
            throw refusal(bean, "Make its router a bean.");
        }
    }

    /** What a wrapper should have as its target in place of this one. */
    public Object followInWrapper(Object target, ClientBean bean) {
        return !isRouter(target) || AopUtils.isAopProxy(target) || exemptions.isExcepted(target)
                ? target
                : follow(target, target, routeType, bean, this::connectAtOnce);
    }

    /** For a router that picks a route at once. Any other bean is returned as it is. */
    public Object follow(Object exposed, ClientBean bean) {
        return follow(exposed, bean, this::connectAtOnce);
    }

    public Object follow(Object exposed, ClientBean bean, Connector connector) {
        return isRouter(bean.instance())
                ? follow(exposed, bean.instance(), BeanProxies.declaredType(exemptions.beans(), bean), bean, connector)
                : exposed;
    }

    private Object follow(Object exposed, Object instance, Class<?> declared, ClientBean bean, Connector connector) {
        followed.add(instance);
        Consumer<Object> guard = once(bean);
        MethodInterceptor guarding = call -> {
            String method = call.getMethod().getName();
            // It may be a test's spy, or the new target that a refresh has given to Spring's proxy.
            Object target = Objects.requireNonNull(call.getThis());
            if (method.equals(connect)) {
                boolean standard = !overrides(target, call.getMethod());
                if (standard || overrides(target, ReflectionUtils.findMethod(target.getClass(), chooser))) {
                    Object picked =
                            Objects.requireNonNull(PrivateAccess.of(target).invoke(chooser));
                    if (standard) {
                        return connector.connect(picked, guard, call);
                    }
                    Stream.of(picked).filter(routeType::isInstance).forEach(guard);
                }
                // The application's override may take any route.
                ObjectGraph.fields(target, this::isLibrarys)
                        .flatMap(value -> ObjectGraph.elements(value, routeType::isInstance))
                        .filter(routeType::isInstance)
                        .forEach(guard);
            }
            Object result = call.proceed();
            // Rabbit's templates and listeners also ask for a route by its key.
            if (method.startsWith("getTarget") && routeType.isInstance(result)) {
                guard.accept(result);
            }
            return result;
        };
        return BeanProxies.intercept(exposed, declared, guarding)
                .orElseThrow(() -> refusal(
                        bean,
                        "Make its class and methods non-final, or declare the bean as a " + routeType.getSimpleName()
                                + "."));
    }

    private @Nullable Object connectAtOnce(Object route, Consumer<Object> guard, MethodInvocation call)
            throws Throwable {
        guard.accept(route);
        Method same = routeType.getMethod(connect, call.getMethod().getParameterTypes());
        return AopUtils.invokeJoinpointUsingReflection(route, same, call.getArguments());
    }

    private boolean overrides(Object target, @Nullable Method method) {
        return method != null
                && !isLibrarys(ClassUtils.getMostSpecificMethod(method, target.getClass())
                        .getDeclaringClass());
    }

    private boolean isLibrarys(Class<?> type) {
        return type.getName().equals(router);
    }

    private TlsConfigurationException refusal(ClientBean bean, String advice) {
        return exemptions
                .tls()
                .error(
                        "This component can't secure the routes that " + bean + " may gain.",
                        advice + " To give them TLS yourself, name the bean in " + exemptions.tls() + ".except.");
    }

    private static Consumer<Object> once(ClientBean bean) {
        // Only a cache: the garbage collector may empty it.
        Set<Object> guarded = Collections.newSetFromMap(
                new ConcurrentReferenceHashMap<>(16, ConcurrentReferenceHashMap.ReferenceType.WEAK));
        return route -> {
            if (!guarded.contains(route)) {
                // One thread must not start a pool while another still changes it.
                synchronized (guarded) {
                    bean.guard(route);
                    guarded.add(route);
                }
            }
        };
    }
}
