package dev.jsse.spring.boot.internal.components.reflect;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the templates, providers and wrappers of optional libraries keep their clients.
 *
 * @param accessors by class name, the public getters and the private fields, separated by spaces
 */
public record Holders(Map<String, String> accessors) {

    /** These classes' names, after those of the clients. */
    public List<String> typesAnd(List<String> clients) {
        return Stream.concat(clients.stream(), accessors.keySet().stream()).toList();
    }

    public boolean includes(Object holder) {
        return accessors.keySet().stream().anyMatch(type -> PrivateAccess.isA(holder, type));
    }

    public List<Object> heldBy(Object holder) {
        return accessors.entrySet().stream()
                .filter(entry -> PrivateAccess.isA(holder, entry.getKey()))
                .flatMap(entry -> Stream.of(entry.getValue().split(" ")))
                .flatMap(name -> items(
                        name.startsWith("get") ? PrivateAccess.call(holder, name) : PrivateAccess.field(holder, name)))
                .toList();
    }

    private static Stream<Object> items(@Nullable Object value) {
        Object items = value instanceof Map<?, ?> map ? map.values() : value;
        return items instanceof Collection<?> all ? Stream.of(all.toArray()) : Stream.ofNullable(items);
    }
}
