package dev.jsse.spring.boot.internal.binding;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import java.util.List;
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
public final class TlsConditions {

    private TlsConditions() {}

    /** Reads the environment once for all conditions of an application. */
    public static ConfigurationOutline outline(ConditionContext context) {
        return outline(
                Objects.requireNonNull(context.getBeanFactory()), context.getEnvironment(), context.getClassLoader());
    }

    static ConfigurationOutline outline(
            ConfigurableListableBeanFactory beans, Environment environment, @Nullable ClassLoader loader) {
        if (beans.getSingleton(ConfigurationOutline.class.getName()) instanceof ConfigurationOutline known) {
            return known;
        }
        ConfigurationOutline outline = PropertiesBinder.outline(environment, loader);
        beans.registerSingleton(ConfigurationOutline.class.getName(), outline);
        return outline;
    }

    /** The condition of {@link ConditionalOnTlsComponent}. */
    public static final class ComponentOn extends SpringBootCondition {

        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            MergedAnnotation<ConditionalOnTlsComponent> condition =
                    metadata.getAnnotations().get(ConditionalOnTlsComponent.class);
            ConfigurationOutline outline = outline(context);
            String name = condition.getString("value");
            DeclaredComponent component = outline.catalog()
                    .named(name)
                    .orElseThrow(() -> DeclaredComponent.settingOf(name)
                            .error(
                                    "A configuration is guarded by this component, which no jar declares.",
                                    "Add the line " + name + "=CLASS to " + ComponentCatalog.RESOURCE + "."));
            if (!outline.isOn(component) || !component.hasLibrary(context.getClassLoader())) {
                return ConditionOutcome.noMatch(component.setting() + " is off, or its library is missing");
            }
            if (condition.getBoolean("server") && outline.isClientOnly(component, isGlobalBeanUserDefined(context))) {
                return ConditionOutcome.noMatch("the context of " + component.setting() + " has no identity");
            }
            List<String> keys = List.of(condition.getStringArray("anyKey"));
            if (!keys.isEmpty()
                    && keys.stream()
                            .noneMatch(key -> outline.has(component.setting().child(key)))) {
                return ConditionOutcome.noMatch(component.setting() + " has none of " + keys);
            }
            return ConditionOutcome.match(component.setting() + " is on");
        }

        private static boolean isGlobalBeanUserDefined(ConditionContext context) {
            ConfigurableListableBeanFactory beans = Objects.requireNonNull(context.getBeanFactory());
            String name = GlobalBeanName.in(beans);
            if (!beans.containsBean(name)) {
                return false;
            }
            Class<?> type = beans.getType(name, false);
            return type == null || !type.getName().startsWith("dev.jsse.spring.boot.internal.");
        }
    }
}
