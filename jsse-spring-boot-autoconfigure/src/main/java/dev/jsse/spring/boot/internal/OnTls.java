package dev.jsse.spring.boot.internal;

import dev.jsse.spring.boot.internal.properties.Component;
import dev.jsse.spring.boot.internal.properties.Outline;
import dev.jsse.spring.boot.internal.properties.PropertiesBinder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Conditions on the {@code ssl.*} properties, in all of their spellings. */
public final class OnTls {

    private OnTls() {}

    /** Reads the environment once for all conditions of an application. */
    public static Outline outline(ConditionContext context) {
        return outline(
                Objects.requireNonNull(context.getBeanFactory()), context.getEnvironment(), context.getClassLoader());
    }

    static Outline outline(
            ConfigurableListableBeanFactory beans, Environment environment, @Nullable ClassLoader loader) {
        if (beans.getSingleton(Outline.class.getName()) instanceof Outline known) {
            return known;
        }
        Outline outline = PropertiesBinder.outline(environment, loader);
        beans.registerSingleton(Outline.class.getName(), outline);
        return outline;
    }

    /** Matches when there is any key under {@code ssl.config}. */
    public static final class GlobalContext extends SpringBootCondition {

        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            boolean set = outline(context).hasGlobal();
            return new ConditionOutcome(set, "ssl.config is " + (set ? "set" : "not set"));
        }
    }

    static final class ComponentOn extends SpringBootCondition {

        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            MergedAnnotation<ConditionalOnTlsComponent> condition =
                    metadata.getAnnotations().get(ConditionalOnTlsComponent.class);
            Component component = condition.getEnum("value", Component.class);
            Outline outline = outline(context);
            if (!outline.isOn(component) || !component.hasLibrary(context.getClassLoader())) {
                return ConditionOutcome.noMatch(component.setting() + " is off, or its library is missing");
            }
            if (condition.getBoolean("server") && outline.isClientOnly(component, globalIsUsers(context))) {
                return ConditionOutcome.noMatch("the context of " + component.setting() + " has no identity");
            }
            return ConditionOutcome.match(component.setting() + " is on");
        }

        private static boolean globalIsUsers(ConditionContext context) {
            ConfigurableListableBeanFactory beans = Objects.requireNonNull(context.getBeanFactory());
            return beans.containsBean(ContextRegistry.GLOBAL_BEAN)
                    && beans.getType(ContextRegistry.GLOBAL_BEAN, false) != GlobalParameters.class;
        }
    }
}
