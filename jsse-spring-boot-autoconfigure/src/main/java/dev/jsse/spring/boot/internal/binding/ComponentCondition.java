package dev.jsse.spring.boot.internal.binding;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** The condition of {@link ConditionalOnTlsComponent}. */
public final class ComponentCondition extends SpringBootCondition {

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        MergedAnnotation<ConditionalOnTlsComponent> condition =
                metadata.getAnnotations().get(ConditionalOnTlsComponent.class);
        ConfigurableListableBeanFactory beans = Objects.requireNonNull(context.getBeanFactory());
        ConfigurationOutline outline =
                ConfigurationOutline.of(beans, context.getEnvironment(), context.getClassLoader());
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
        if (condition.getBoolean("server") && isClientOnly(component, outline, beans)) {
            return ConditionOutcome.noMatch("the context of " + component.setting() + " has no identity");
        }
        List<String> keys = List.of(condition.getStringArray("anyKey"));
        if (!keys.isEmpty() && keys.stream().map(component::key).noneMatch(outline.audit()::has)) {
            return ConditionOutcome.noMatch(component.setting() + " has none of " + keys);
        }
        return ConditionOutcome.match(component.setting() + " is on");
    }

    /** Whether a bean has an identity isn't known until it is made. */
    private static boolean isClientOnly(DeclaredComponent component, ConfigurationOutline outline, BeanFactory beans) {
        return outline.contextOf(component)
                .filter(context -> !context.equals(PropertySchema.GLOBAL) || !isGlobalBeanUserDefined(beans))
                .filter(outline::isClientOnly)
                .isPresent();
    }

    private static boolean isGlobalBeanUserDefined(BeanFactory beans) {
        String name = GlobalBeanName.in(beans);
        if (!beans.containsBean(name)) {
            return false;
        }
        Class<?> type = beans.getType(name, false);
        return type == null || !type.getName().startsWith("dev.jsse.spring.boot.internal.");
    }
}
