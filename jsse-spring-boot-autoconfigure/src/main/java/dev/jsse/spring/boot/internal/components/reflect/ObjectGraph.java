package dev.jsse.spring.boot.internal.components.reflect;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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

    private ObjectGraph() {}

    /** Whether the class, or one that it extends, is in one of these packages or below it. */
    public static boolean isIn(Class<?> type, List<String> packages) {
        return packages.stream().anyMatch(type.getName()::startsWith)
                || (type.getSuperclass() != null && isIn(type.getSuperclass(), packages));
    }

    /** The values of the fields that the chosen classes declare. */
    public static Stream<Object> fields(Object owner, Predicate<Class<?>> declaring) {
        Stream.Builder<Object> values = Stream.builder();
        try {
            ReflectionUtils.doWithFields(
                    owner.getClass(),
                    field -> Optional.ofNullable(field.get(owner)).ifPresent(values),
                    field -> !Modifier.isStatic(field.getModifiers())
                            && !field.getType().isPrimitive()
                            && declaring.test(field.getDeclaringClass())
                            && field.trySetAccessible());
        } catch (IllegalStateException fieldOfAnAbsentLibrary) {
            // Reflection shows none of such a class's fields.
        }
        return values.build();
    }

    /**
     * The elements of one of the JDK's collections or maps, or else the value itself. A collection may be huge, so it
     * is read only if a relevant element is among its first.
     */
    public static Stream<Object> elements(Object value, Predicate<Object> relevant) {
        if (!value.getClass().getName().startsWith("java.util.")
                || !((value instanceof Map<?, ?> map ? map.values() : value) instanceof Collection<?> all)) {
            return Stream.of(value);
        }
        try {
            return all.stream().limit(SAMPLE).filter(Objects::nonNull).anyMatch(relevant)
                    ? Stream.of(all.stream().filter(Objects::nonNull).toArray())
                    : Stream.empty();
        } catch (ConcurrentModificationException inUse) {
            return Stream.empty();
        }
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
        for (int depth = 0; depth <= DEPTH; depth++) {
            List<Object> next = new ArrayList<>();
            for (Object object : level) {
                if (wanted.test(object) && visited.add(object)) {
                    found.add(object);
                } else if (visited.add(object)) {
                    parts.apply(object).forEach(next::add);
                }
            }
            level = next;
        }
        return found;
    }
}
