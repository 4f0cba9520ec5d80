package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsClientAdapter.ClientBean;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;

/** Guards each route of a routing bean as it is first used, because routes may be added at any time. */
public final class Routes {

    private final TlsClientAdapter adapter;
    private final ClientBean bean;

    /** Only a cache: the garbage collector may empty it. */
    private final Set<Object> guarded = Collections.newSetFromMap(
            new ConcurrentReferenceHashMap<>(16, ConcurrentReferenceHashMap.ReferenceType.WEAK));

    public Routes(TlsClientAdapter adapter, ClientBean bean) {
        this.adapter = adapter;
        this.bean = bean;
    }

    /** Whether a router with no routes yet may pass, because {@link #follow} will apply to it. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean willBeFollowed(Object router, ClientBean bean) {
        return router == bean.instance() && bean.isPostProcessed();
    }

    public Object follow(TlsComponent tls, Object exposed, MethodInterceptor interceptor) {
        return BeanProxies.intercept(exposed, interceptor).orElseGet(() -> {
            if (adapter.heldClients(bean.instance()).isEmpty()) {
                throw tls.error(
                        "This component can't see the routes of " + bean + ", which has none yet and can't be proxied.",
                        "Make its class and methods non-final, or name the bean in " + tls + ".except.");
            }
            tls.warnNotReached("routes that " + bean + " gains after start-up, because it can't be proxied");
            return exposed;
        });
    }

    /** Whether the application has overridden this way to connect. If so, all known routes are guarded now. */
    public boolean guardAllIfOverridden(MethodInvocation call, String routerClass) {
        boolean overridden = !ClassUtils.getMostSpecificMethod(
                        call.getMethod(), bean.instance().getClass())
                .getDeclaringClass()
                .getName()
                .equals(routerClass);
        if (overridden) {
            adapter.heldClients(bean.instance()).forEach(this::guard);
        }
        return overridden;
    }

    /** Calls the router's protected method that picks the route. */
    public Object choose(String method) {
        return Objects.requireNonNull(PrivateAccess.of(bean.instance()).invoke(method));
    }

    public <T> T guard(T route) {
        if (!guarded.contains(route)) {
            // One thread must not start a pool while another still changes it.
            synchronized (this) {
                bean.guard(route);
                guarded.add(route);
            }
        }
        return route;
    }
}
