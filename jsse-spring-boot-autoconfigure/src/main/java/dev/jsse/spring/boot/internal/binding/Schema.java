package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/** The keys that exist, read from the properties records so that there is no second list to keep in step. */
public final class Schema {

    /** How a key holds its value. */
    public enum Shape {
        ONE,
        LIST,
        MAP
    }

    /**
     * One key of a group.
     *
     * @param name the dashed name
     * @param type the type of the value, or of each item
     */
    public record Field(
            String name,
            Shape shape,
            Class<?> type,
            @Nullable String defaultValue) {

        /** Whether more keys stand below it, or below each of its items. */
        public boolean isGroup() {
            return type.isRecord();
        }
    }

    private static final Map<Class<?>, List<Field>> FIELDS = new ConcurrentReferenceHashMap<>();

    private Schema() {}

    public static List<Field> fields(Class<?> group) {
        return FIELDS.computeIfAbsent(
                group,
                type -> Stream.of(constructor(type).getParameters())
                        .map(Schema::field)
                        .toList());
    }

    /** The values stand in the order of the fields. */
    static Object create(Class<?> group, List<@Nullable Object> values) {
        return BeanUtils.instantiateClass(constructor(group), values.toArray());
    }

    public static @Nullable Object valueOf(Record group, String name) {
        for (RecordComponent component : group.getClass().getRecordComponents()) {
            if (dashed(component.getName()).equals(name)) {
                return ReflectionUtils.invokeMethod(component.getAccessor(), group);
            }
        }
        throw new IllegalArgumentException(group.getClass().getSimpleName() + " has no " + name);
    }

    private static Constructor<?> constructor(Class<?> group) {
        return group.getDeclaredConstructors()[0];
    }

    private static Field field(Parameter parameter) {
        String name = dashed(parameter.getName());
        if (parameter.getParameterizedType() instanceof ParameterizedType container) {
            Type[] arguments = container.getActualTypeArguments();
            return new Field(
                    name,
                    arguments.length == 1 ? Shape.LIST : Shape.MAP,
                    (Class<?>) arguments[arguments.length - 1],
                    null);
        }
        DefaultValue byDefault = parameter.getAnnotation(DefaultValue.class);
        return new Field(
                name,
                Shape.ONE,
                parameter.getType(),
                byDefault == null ? null : byDefault.value()[0]);
    }

    private static String dashed(String name) {
        return Setting.property("").spell(name);
    }
}
