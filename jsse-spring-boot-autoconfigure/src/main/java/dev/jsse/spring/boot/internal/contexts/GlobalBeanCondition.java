package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.spring.boot.internal.binding.ConfigurationOutline;
import dev.jsse.spring.boot.internal.binding.GlobalBeanName;
import java.util.Objects;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches a bean method that has the right name, if {@code ssl.config} is set and no bean stands for it yet. */
public final class GlobalBeanCondition extends SpringBootCondition implements ConfigurationCondition {

    @Override
    public ConfigurationPhase getConfigurationPhase() {
        return ConfigurationPhase.REGISTER_BEAN;
    }

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        var beans = Objects.requireNonNull(context.getBeanFactory());
        if (!ConfigurationOutline.of(beans, context.getEnvironment(), context.getClassLoader())
                .hasGlobal()) {
            return ConditionOutcome.noMatch("ssl.config is not set");
        }
        String name = GlobalBeanName.in(beans);
        if (!name.equals(metadata.getAnnotations().get(Bean.class).getStringArray("name")[0])) {
            return ConditionOutcome.noMatch("the global bean's name is " + name);
        }
        if (beans.containsLocalBean(name)) {
            return ConditionOutcome.noMatch("the application defines " + name);
        }
        return beans.containsBean(name) && ParentContexts.describeSameGlobal(beans, context.getEnvironment())
                ? ConditionOutcome.noMatch("a parent context has " + name + ", and the same ssl.config")
                : ConditionOutcome.match("ssl.config is set");
    }
}
