package dev.jsse.spring.boot.internal.check;

import dev.jsse.internal.Setting;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.OrderComparator;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;

/** Runs the check once all beans are defined and before any is made, and then ends the process. */
public record CheckRunner(ConfigurableApplicationContext application) implements BeanFactoryPostProcessor {

    static final Setting SETTING = Setting.property("jsse.check");

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        String value = application.getEnvironment().getProperty(SETTING.path());
        if (value == null || value.strip().equalsIgnoreCase("false")) {
            return;
        }
        ConfigurationCheck check = new ConfigurationCheck(application, value.strip());
        addPostProcessors(beans);
        // A refused configuration is thrown, so that Boot reports it and exits with 1 as at any start-up.
        boolean passed = check.run(System.out);
        beans.destroySingletons();
        System.out.flush();
        // Not exit(): Boot's shutdown hook would wait for this very refresh to end.
        Runtime.getRuntime().halt(passed ? 0 : 1);
    }

    /** Spring's next step, so that the beans that a context needs are made as they are at start-up. */
    private static void addPostProcessors(ConfigurableListableBeanFactory beans) {
        List<String> names = new ArrayList<>(List.of(beans.getBeanNamesForType(BeanPostProcessor.class, true, false)));
        for (Class<?> rank : List.of(PriorityOrdered.class, Ordered.class, Object.class)) {
            List<String> ranked =
                    names.stream().filter(name -> beans.isTypeMatch(name, rank)).toList();
            names.removeAll(ranked);
            ranked.stream()
                    .map(name -> beans.getBean(name, BeanPostProcessor.class))
                    .sorted(OrderComparator.INSTANCE)
                    .toList()
                    .forEach(beans::addBeanPostProcessor);
        }
    }
}
