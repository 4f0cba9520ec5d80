package dev.jsse.spring.boot.internal.components.reflect;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/**
 * Finds objects by their type in the fields of others, and changes nothing. It names no field, so a library may rename
 * its own. It can't see into the JDK's classes, other than their collections.
 */
public final class ObjectGraph {

    /** Beyond the longest way in any library that we know, which is from a Kafka consumer to its channels. */
    private static final int DEPTH = 8;

    private static final int SAMPLE = 32;

    /** Another library's collection may load itself as it is read. */
    private static final Predicate<Object> IS_PLAIN = byClass(type -> HashMap.class.isAssignableFrom(type)
            || Stream.of("java.util.", "org.springframework.util.", "com.google.common.collect.", "kotlin.collections.")
                    .anyMatch(type.getName()::startsWith));

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            // What is found must not depend on --add-opens.
            if (type.getClassLoader() != null && type.getSuperclass() != null) {
                fields.addAll(get(type.getSuperclass()));
                try {
                    Stream.of(type.getDeclaredFields())
                            .filter(field -> !Modifier.isStatic(field.getModifiers())
                                    && !field.getType().isPrimitive()
                                    && field.getType() != String.class
                                    && field.trySetAccessible())
                            .forEach(fields::add);
                } catch (LinkageError fieldOfAnAbsentLibrary) {
                    // Reflection shows none of such a class's fields.
                }
            }
            return fields;
        }
    };

    private ObjectGraph() {}

    /** A test of an object's class that is made once for each class, because every bean meets every guard. */
    public static Predicate<Object> byClass(Predicate<Class<?>> test) {
        ClassValue<Boolean> answers = new ClassValue<>() {
            @Override
            protected Boolean computeValue(Class<?> type) {
                return test.test(type);
            }
        };
        return object -> answers.get(object.getClass());
    }

    /** Whether the class, or one that it extends, is in one of these packages or below it. */
    public static boolean isIn(Class<?> type, List<String> packages) {
        return packages.stream().anyMatch(type.getName()::startsWith)
                || (type.getSuperclass() != null && isIn(type.getSuperclass(), packages));
    }

    /** The values of all fields. */
    public static Stream<Object> fields(Object owner) {
        return fields(owner, type -> true);
    }

    /** The values of the fields that the chosen classes declare. */
    public static Stream<Object> fields(Object owner, Predicate<Class<?>> declaring) {
        Stream.Builder<Object> values = Stream.builder();
        for (Field field : FIELDS.get(owner.getClass())) {
            Object value = declaring.test(field.getDeclaringClass()) ? ReflectionUtils.getField(field, owner) : null;
            if (value != null) {
                values.add(value);
            }
        }
        return values.build();
    }

    /**
     * The elements of a plain collection or map, or else the value itself. A collection may be huge, so it
     * is read only if a relevant element is among its first.
     */
    public static Stream<Object> elements(Object value, Predicate<Object> relevant) {
        if (!IS_PLAIN.test(value)
                || !((value instanceof Map<?, ?> map ? map.values() : value) instanceof Collection<?> all)) {
            return Stream.of(value);
        }
        try {
            Iterator<?> sample = all.iterator();
            for (int i = 0; i < SAMPLE && sample.hasNext(); i++) {
                Object element = sample.next();
                if (element != null && relevant.test(element)) {
                    return Stream.of(all.toArray()).filter(Objects::nonNull);
                }
            }
        } catch (RuntimeException unreadable) {
            // Another thread is changing it, or it is a view of a lazy collection.
        }
        return Stream.empty();
    }

    /**
     * The wanted objects that can be reached from a start. The search does not go on into a wanted one.
     *
     * @param parts the objects to go on to from one that is not wanted
     */
    public static List<Object> search(Object start, Predicate<Object> wanted, Function<Object, Stream<Object>> parts) {
        Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Object> found = new ArrayList<>();
        List<Object> level = List.of(start);
        for (int depth = 0; depth <= DEPTH && !level.isEmpty(); depth++) {
            List<Object> next = new ArrayList<>();
            for (Object object : level) {
                if (!visited.add(object)) {
                    continue;
                }
                if (wanted.test(object)) {
                    found.add(object);
                } else {
                    parts.apply(object).forEach(next::add);
                }
            }
            level = next;
        }
        return found;
    }
}
