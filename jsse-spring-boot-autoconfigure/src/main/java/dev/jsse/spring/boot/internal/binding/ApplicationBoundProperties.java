package dev.jsse.spring.boot.internal.binding;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.ReflectionUtils;

/**
 * Knows the keys that the application's own {@code @ConfigurationProperties} beans take. One that is bound to our
 * parameter classes has keys just like ours, under a prefix of its own.
 */
record ApplicationBoundProperties(ListableBeanFactory beans) {

    boolean includes(SourceProperty key) {
        String words = key.wordsFrom(0);
        for (String bean : beans.getBeanDefinitionNames()) {
            ConfigurationProperties bound = beans.findAnnotationOnBean(bean, ConfigurationProperties.class, false);
            Class<?> type = bound == null ? null : beans.getType(bean, false);
            if (bound != null && type != null && isUserDefined(type)) {
                String prefix = PropertyNameParser.normalize(bound.prefix());
                if (words.startsWith(prefix) && binds(type, words.substring(prefix.length()))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isUserDefined(Class<?> type) {
        return !type.getName().startsWith("org.springframework.")
                && !type.getName().startsWith("dev.jsse.spring.boot.internal.");
    }

    /** Whether the rest of a key leads from field to field to a value. What a map or a list holds is not followed. */
    private static boolean binds(Class<?> type, String rest) {
        if (rest.isEmpty() || Map.class.isAssignableFrom(type) || Collection.class.isAssignableFrom(type)) {
            return true;
        }
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(type, fields::add);
        for (Field field : fields) {
            String name = PropertyNameParser.normalize(field.getName());
            if (!name.isEmpty() && rest.startsWith(name) && binds(field.getType(), rest.substring(name.length()))) {
                return true;
            }
        }
        return false;
    }
}
