package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.util.ClassUtils;

/** A {@link HealthCheck} as Boot's {@code HealthIndicator}, which is in another package in each Boot version. */
final class HealthIndicatorFactory implements FactoryBean<Object> {

    private final Supplier<HealthCheck> checks;
    private final Class<?> indicator;
    private final Class<?> health;

    /**
     * Spring makes a factory early to learn its type, even during AOT processing, so this must not load anything yet.
     */
    HealthIndicatorFactory(Supplier<HealthCheck> checks, @Nullable ClassLoader loader) {
        this.checks = checks;
        this.indicator =
                BootVersions.present(BootVersions.HEALTH_INDICATOR, loader).get(0);
        this.health = ClassUtils.resolveClassName(indicator.getPackageName() + ".Health", loader);
    }

    @Override
    public Class<?> getObjectType() {
        return indicator;
    }

    @Override
    public Object getObject() {
        HealthCheck check = checks.get();
        return BootVersions.implement(indicator, arguments -> health(check.check()));
    }

    private Object health(HealthCheck.Result result) {
        try {
            Object builder = health.getMethod(result.isUp() ? "up" : "down").invoke(null);
            builder.getClass().getMethod("withDetails", Map.class).invoke(builder, result.details());
            return builder.getClass().getMethod("build").invoke(builder);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("This Spring Boot version is not supported", e);
        }
    }
}
