package dev.jsse.spring.boot.internal.components.common;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Secures clients that can be changed until they connect: each one that is a bean, or that a bean holds. It does so
 * again before anything starts, which finds late changes, and beans that were made early or registered ready-made.
 */
public abstract class ChangeableClients extends SecuringProcessor {

    /** One of the library's objects: what secures it, and the others that it holds. */
    public record Plan(Runnable securing, Collection<? extends @Nullable Object> parts) {

        public static Plan of(Runnable securing, @Nullable Object... parts) {
            return new Plan(securing, Arrays.asList(parts));
        }

        public static Plan holding(Collection<? extends @Nullable Object> parts) {
            return new Plan(() -> {}, parts);
        }
    }

    /** The library's beans, while the application starts. */
    private final Map<String, Object> seen = new ConcurrentHashMap<>();

    private final ExceptedBeans excepted = new ExceptedBeans(tls);

    protected ChangeableClients(String component, ConfigurableListableBeanFactory beans) {
        super(component, beans);
    }

    /** Null if the object is not the library's. This changes nothing yet. */
    protected abstract @Nullable Plan planFor(Object client, String beanName);

    /** Secures a new bean and all that it holds, unless {@code except} names it. */
    protected final void guard(Object bean, String name) {
        if (plan(bean, name) == null) {
            return;
        }
        refuseToExceptBoots(name);
        if (ExceptedBeans.includes(tls, name)) {
            leaveAlone(bean, name);
            return;
        }
        apply(bean, name);
        if (!isRunning()) {
            seen.put(name, bean);
        }
    }

    /** Guards the singletons of these types, and all beans that were seen, once more. */
    protected final void guardAgain(List<Class<?>> types) {
        types.forEach(type -> singletons(type).forEach((name, bean) -> {
            if (ExceptedBeans.includes(tls, name)) {
                guard(bean, name);
            } else {
                seen.putIfAbsent(name, bean);
            }
        }));
        Map.copyOf(seen).forEach((name, bean) -> apply(bean, name));
        seen.clear();
        excepted.report();
    }

    /** Secures what a bean holds, unless that goes with a bean that {@code except} names. */
    protected final void securePart(@Nullable Object part, String name) {
        if (part != null && !excepted.isLeftAlone(part)) {
            apply(part, name);
        }
    }

    private void apply(Object client, String name) {
        Plan plan = plan(client, name);
        if (plan == null) {
            return;
        }
        try {
            plan.securing().run();
        } catch (RuntimeException e) {
            passOnlyMock(client, e);
        }
        plan.parts().forEach(part -> securePart(part, name));
    }

    /** A part that is a bean itself is still guarded under its own name. */
    private void leaveAlone(@Nullable Object client, String name) {
        Plan plan = client == null || seen.containsValue(client) ? null : plan(client, name);
        if (client != null && plan != null && excepted.leaveAlone(client)) {
            plan.parts().forEach(part -> leaveAlone(part, name));
        }
    }

    private @Nullable Plan plan(Object client, String name) {
        try {
            return planFor(client, name);
        } catch (RuntimeException e) {
            passOnlyMock(client, e);
            return null;
        }
    }

    /** A test's mock has no settings, and connects to nothing. */
    private static void passOnlyMock(Object client, RuntimeException failure) {
        if (!Mocks.isMock(client)) {
            throw failure;
        }
    }
}
